certificate = Свидетельство
