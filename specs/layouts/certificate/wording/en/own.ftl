certificate = Certificate
