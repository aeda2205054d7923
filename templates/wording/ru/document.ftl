## Verdicts

verdict-fails = не соответствует
verdict-incomplete = данные неполны
verdict-inconclusive = соответствие не установлено
verdict-conforms = соответствует
verdict-none = требования не заданы
yes = да
no = нет
holds = условие выполнено
does-not-hold = условие не выполнено

## Titles and conclusions

title-test = Протокол испытаний
title-certification = Протокол аттестации стандартного образца
title-calculation = Протокол расчёта погрешности
title-measurement = Протокол измерений
plan-title-test = Программа испытаний
plan-title-certification = Программа аттестации стандартного образца
plan-title-calculation = Методика расчёта погрешности
plan-title-measurement = Программа измерений
item-test = Объект испытаний
item-certification = Стандартный образец
item-calculation = Средство измерений
item-measurement = Объект измерений
titled-sample = { $title }, образец № { $serial }
conclusion-test-conforms = Объект испытаний «{ $name }» соответствует заданным требованиям по всем проверенным характеристикам.
conclusion-test-fails = Объект испытаний «{ $name }» не соответствует заданным требованиям по характеристикам: { $which }.
conclusion-test-none = Характеристики объекта «{ $name }» определены. Требования к ним не заданы, соответствие не оценивалось.
conclusion-certification-conforms = Метрологические характеристики стандартного образца «{ $name }» установлены; все заданные критерии выполнены.
conclusion-certification-fails = При аттестации стандартного образца «{ $name }» не выполнены критерии: { $which }.
conclusion-certification-none = Для стандартного образца «{ $name }» установлены аттестованные значения и границы их погрешности, приведённые в протоколе.
conclusion-calculation-conforms = Расчётная погрешность объекта «{ $name }» соответствует заданным пределам.
conclusion-calculation-fails = Расчётная погрешность объекта «{ $name }» не соответствует заданным пределам: { $which }.
conclusion-calculation-none = Характеристики погрешности объекта «{ $name }» рассчитаны. Пределы не заданы, соответствие не оценивалось.
conclusion-measurement-conforms = По результатам измерений с учётом их неопределённости объект «{ $name }» соответствует заданным требованиям.
conclusion-measurement-fails = По результатам измерений с учётом их неопределённости объект «{ $name }» не соответствует заданным требованиям: { $which }.
conclusion-measurement-none = Результаты измерений для объекта «{ $name }» и их неопределённость приведены в протоколе. Соответствие не оценивалось.
conclusion-incomplete = Работа по объекту «{ $name }» выполнена не полностью, и вывод о соответствии сделать нельзя. Недостаёт данных: { $which }.
conclusion-inconclusive = Полученные результаты не позволяют установить соответствие объекта «{ $name }»: { $which }.
conclusion-waived = Работа выполнена с отступлениями от методики, которые указаны в протоколе.
conclusion-span = Характеристика «{ $title }» проверена только в пределах { $span }.
only-these-items = Результаты относятся только к указанным в протоколе объектам. Протокол не может быть частично воспроизведён без разрешения лаборатории.
end-of-protocol = Конец протокола
end-of-plan = Конец программы

## The sheet

approve = УТВЕРЖДАЮ
number = № { $number }
dated = от { $date }
protocol-short = Протокол
sheet = Лист
sheet-of = из
table = Таблица
table-continued = Продолжение таблицы
figure = Рисунок
where = где
worked = Расчёт
worked-at = Пример расчёта для
signature = подпись
signature-name = расшифровка подписи
signature-role = должность
signature-date = дата
long-date = { $day } { $month } { $year } г.
month-1 = января
month-2 = февраля
month-3 = марта
month-4 = апреля
month-5 = мая
month-6 = июня
month-7 = июля
month-8 = августа
month-9 = сентября
month-10 = октября
month-11 = ноября
month-12 = декабря

## Sections and particulars

section-particulars = Общие сведения
section-summary = Сводка результатов
section-scope = Определяемые характеристики
section-standards = Эталоны
section-conditions = Условия
section-decision = Правило принятия решения
section-results = Результаты
section-procedure = Методики
section-warnings = Замечания
section-sources = Исходные файлы
section-conclusion = Заключение
label-type = Тип
label-samples = Заводские номера
label-manufacturer = Изготовитель
label-software = Программное обеспечение
label-condition = Состояние при получении
label-customer = Заказчик
label-basis = Основание
label-received = Дата получения
label-sampling = Отбор образцов
label-period = Даты проведения
label-place = Место проведения
label-deviations = Отклонения от методики
label-replaces = Выдан взамен
label-method = Метод
label-note = Примечание
label-verdict = Вывод
label-overall = Общий вывод
label-characteristic = Характеристика
label-section = Пункт
label-result = Результат
label-standard = Эталон
label-range = Диапазон
label-error = Погрешность
label-certificate = Свидетельство
label-valid-until = Действует до
label-expired = срок истёк
label-quantity = Влияющая величина
label-value = Значение
label-allowed = Допускается
label-outside = вне допускаемого
label-file = Файл
label-reading = Как прочитан
label-overrides = Значения, заданные при сборке
see-warnings = К результатам есть замечания ({ $count }), они приведены перед заключением.
see-own-warnings = с замечаниями
made-with = Расчёт выполнен программой protokol { $version }.
sources-attached = Исходные файлы и полная запись результатов вложены в этот PDF; команда protokol verify повторяет по ним расчёт.
sources-not-attached = Исходные файлы в этот PDF не вложены.
source-text = { $encoding }, { $separator }
source-sheet = лист «{ $sheet }»
source-mark = десятичный знак «{ $mark }»
source-long = столбцы по заголовкам
source-rows = строка на каждую точку
source-columns = столбец на каждую точку
separator-comma = через запятую
separator-semicolon = через точку с запятой
separator-tab = через табуляцию
separator-space = через пробелы
separator-pipe = через вертикальную черту
separator-none = один столбец

## Decision rules

rule-bound = Характеристика соответствует требованию, если в каждой точке её граница { $relation } { $limit } (МИ 3592-2017, 5.6). { $compare } Значения, различающиеся менее чем на 10⁻¹⁰ своей величины, считаются равными.
rule-strict = строго меньше
rule-inclusive = не превышает
rule-whole-limit = предела
rule-guarded = предела, умноженного на { $guard }
rule-exact = Сравниваются неокруглённые значения.
rule-reported = Сравниваются округлённые значения, выраженные в той же форме, что и предел.
rule-interval = Результат соответствует требованию, если интервал «значение ± расширенная неопределённость» целиком лежит в допускаемых границах, и не соответствует, если целиком лежит вне их. Если интервал пересекает границу, соответствие не установлено.
rule-own = Условия, заданные в программе формулами, проверяются так, как они записаны.
rule-bias = Методика сравнения пригодна, если её систематическая погрешность незначима при P = 0,95.
rule-traceability = Прежнее аттестованное значение подтверждается, если новый результат отличается от него не более чем на его погрешность.
rounding-mi-3592 = Окончательные значения погрешности округлены в большую сторону по МИ 3592-2017, 7.5.
rounding-mi-3592-uncertainty = Окончательные значения неопределённости округлены в большую сторону так же, как погрешность по МИ 3592-2017, 7.5.
rounding-gost = Окончательные результаты округлены по ГОСТ Р 8.736-2011.
rounding-gum = Погрешность и неопределённость округлены до двух значащих цифр (JCGM 100, 7.2.6).

## Warnings

at-points = в точках { $points }
warning-few-readings = В точках { $points } меньше 20 показаний ({ $clause }).
warning-few-in-series = Число наблюдений { $found } меньше требуемых { $advised } ({ $clause }).
warning-few-checkpoints = Число проверяемых точек { $found } меньше рекомендуемых { $advised } (МИ 3592-2017, 9.1).
warning-no-ends = Характеристика нелинейна, а среди проверяемых точек нет обоих пределов диапазона (МИ 3592-2017, 9.1.2).
warning-random-unchecked = Для проверки случайной составляющей нужно не меньше 10 показаний в крайних и в одной из средних точек; их меньше (МИ 3592-2017, 9.2.1).
warning-random-significant = Программа объявляет случайную составляющую незначимой, но условие (6) МИ 3592-2017 не выполнено; границы погрешности могут быть занижены.
warning-weak-standard = В точках { $points } погрешность эталона больше 1/{ $times } предела (МИ 3592-2017, 8.3).
warning-no-standard = Эталон не указан, и его погрешность принята равной нулю.
warning-expired = Срок действия свидетельства на эталон «{ $name }» истёк { $until }.
warning-validity = Дата протокола не задана, поэтому срок действия свидетельства на эталон «{ $name }» не проверен.
warning-conditions = Величина «{ $name }» вышла за допускаемые границы.
warning-conditions-unrecorded = Для величины «{ $name }» заданы допускаемые границы, но значение не записано.
warning-unplanned = Точки { $points } программой не предусмотрены; они обработаны наравне с остальными.
warning-missing-checkpoint = В точках { $points } нет показаний.
warning-blank = Пропущены показания: { $cells }.
warning-short = Число показаний { $found } меньше запланированных { $planned }.
warning-short-points = В точках { $points } показаний меньше запланированных { $planned }.
warning-row-skipped = Как итоги или пояснения пропущены: { $rows }.
warning-column-ignored = Столбец «{ $text }» не использован; возможно, имелся в виду «{ $name }».
warning-shared-data = В пути к данным нет { "{" }serial{ "}" }, поэтому для всех образцов взяты одни и те же показания.
warning-inadequate = Модель { $model } не удовлетворяет критерию (А.7) МИ 3592-2017: χ² = { $chi2 } при допускаемом { $limit }. { $outcome }
inadequate-known = Вид модели считается известным, поэтому вывод сохранён.
inadequate-unknown = Следует выбрать другую модель.
warning-nodes = В точках { $points } показания расходятся с функцией, проведённой через узлы, больше чем на её погрешность.
warning-outliers = По критерию Граббса исключены показания: { $readings }.
warning-not-normal = Гипотеза о нормальном распределении отвергнута; доверительные границы приближённы.
warning-extrapolation = Значения { $points } лежат вне диапазона данных (от { $low } до { $high }) и получены экстраполяцией.
warning-beyond-tested = Функция влияния величины «{ $name }» определена от { $low } до { $high } и применена за этими границами.
warning-rounding = { $title }: вывод { $place } зависит от того, сравнивается ли с пределом округлённое или неокруглённое значение.
warning-monte-carlo = Метод Монте-Карло не подтверждает расчёт в первом приближении: при P = { $p } он даёт интервал от { $low } до { $high }.
warning-monte-carlo-verdict = Интервал, полученный методом Монте-Карло, приводит к другому выводу о соответствии.
warning-insensitive = Коэффициенты чувствительности величин { $names } равны нулю, и в первом приближении их неопределённость не учтена.
warning-doubtful-source = Использован результат «{ $title }», полученный по неполным или ненадёжным данным.
warning-biased = Проверка «{ $title }» выявила значимую систематическую погрешность, при которой этот метод неприменим.

## Forms

heading-form = Проведение измерений
plan-checkpoints = Проверяемые точки: { $points }.
plan-readings = Число показаний в каждой точке или ряду: { $count }.
table-form = Бланк для записи результатов
heading-of-reference = Значение эталона
heading-of-reading = Показание
heading-of-direction = Ход

## Self-test

selftest-title = Отчёт о проверке программного обеспечения
selftest-intro = Программа protokol { $version } ({ $platform }) пересчитала примеры, опубликованные в стандартах. Для каждого числа приведены напечатанное и вычисленное значения и их разность. Допускается расхождение в одну единицу последнего напечатанного разряда; там, где допуск шире, причина указана.
selftest-summary = Сверено чисел: { $total }. Расхождений сверх допуска: { $failed }.
selftest-checked-by = Проверку выполнил
selftest-figure = Величина
selftest-printed = Напечатано
selftest-computed = Вычислено
selftest-difference = Разность
selftest-allowed = Допуск
selftest-agrees = Совпадает
example-dosimeter = МИ 3592-2017, приложение В, таблица В.1
example-radiation = МИ 3592-2017, В.4 и В.5
    .hint = Напечатанные a₁ = 1,0011, U = 0,0118 и 3,7 % не следуют из таблицы В.1, которая даёт 1,00015, 0,0116 и 3,6 %.
example-rd-1 = РД 50-453-84, пример 1
    .hint = Границы в примере вычислены по СКО, округлённому до 15 мВ.
example-rd-2 = РД 50-453-84, пример 2
    .hint = Значение 68 мВ в примере получено из динамической погрешности, округлённой до 0,05.
example-rd-3 = РД 50-453-84, пример 3
    .hint = В тексте примера K = 2, а в его вычислениях K = 1,7; взято 1,7.
example-ost-b = ОСТ 95 10597-2005, приложение Б
example-ost-g = ОСТ 95 10597-2005, приложение Г
    .hint = Значение 99,884 в примере получено из отношения, округлённого до 0,999.
example-ost-d = ОСТ 95 10597-2005, приложение Д
    .hint = Пример не приводит показаний; взяты условные, с теми же средним и СКО. Он ссылается на формулу (6.7), а считает по (6.11).
example-ost-zh = ОСТ 95 10597-2005, приложение Ж
    .hint = Числа примера получаются при СКО аргумента 0,10, а не 0,10/1,96. Для второго образца пример расходится со своими же коэффициентами в последних разрядах.
example-ost-i = ОСТ 95 10597-2005, приложение И
    .hint = Пример считает по округлённым долям и приводит как погрешность только её случайную часть.
example-gum = JCGM 100, H.1
example-monte-carlo = JCGM 101, 9.2.4
plan-closing = Результаты, включая промежуточные, оформляют протоколом по настоящей программе.
reading-at = { $value } ({ $place })
warning-temperature-scales = В формуле { $formula } встречаются °C и К, и сдвиг 273,15 не применён. Для разностей температур это верно; для самих температур используйте kelvin(t).
warning-standard-not-counted = Погрешность указанного эталона сама в расчёт не входит: учтены только составляющие, заданные в этой характеристике.
warning-resolution-not-counted = Цена деления (resolution) сама в расчёт не входит: учтены только составляющие, заданные в этой характеристике.
warning-numbering = Строка { $row } учтена как данные, но похожа на нумерацию граф. Если это нумерация, удалите её.
warning-split-checkpoint = У точек { $points } значение эталона меняется от строки к строке, и каждое значение обработано как отдельная точка. Чтобы объединить их, добавьте столбец «Проверяемая точка».
warning-outside-range = Вне диапазона измерений лежат точки: { $points }.
warning-column-pooled = Столбец «{ $text }» не использован: показания с разными его значениями обработаны вместе.
plan-form-serial = { $title }. На каждый образец свой бланк; заводской № ____________

## Requirements

table-requirements = Условия применимости метода
column-condition = Условие
column-kind = Вид
column-status = Выполнение
requirement-essential = обязательное
requirement-advice = рекомендуемое
status-met = выполнено
status-unmet = не выполнено
status-unchecked = не проверялось
status-waived = отступление
deviation-waived = { $title }: отступление от условия «{ $requirement }» ({ $clause }). Причина: { $reason }.
warning-waived = { $warning } Отступление допущено программой: { $reason }.
need-conditions = Влияющие величины были в допускаемых границах
need-conditions-recorded = Значения влияющих величин записаны
need-own-data = У каждого образца свои показания
need-all-rows = Учтены все строки таблицы
need-all-columns = Учтены все столбцы, которые относятся к делу
need-only-readings = Учтены только строки с показаниями
need-no-blanks = В показаниях нет пропусков
need-planned-series = Число показаний не меньше { $count }
need-planned-readings = Число показаний в каждой точке не меньше { $count }
need-series = Число наблюдений не меньше { $count }
warning-uncounted-series = Число наблюдений не указано, а требуется не меньше { $advised } ({ $clause }).
need-repeats = Где показания повторяют, их не меньше 20
need-checkpoints = Показания получены во всех проверяемых точках
need-checkpoint-count = Число проверяемых точек не меньше { $count }
need-range-ends = Среди проверяемых точек есть оба предела диапазона
need-one-reference = В каждой проверяемой точке одно значение эталона
need-only-planned = Все точки предусмотрены программой
need-inside-range = Все точки лежат в диапазоне измерений
need-range-covered = У каждого края диапазона не проверено не больше его четверти
need-working-range = Испытания охватывают весь рабочий диапазон влияющей величины
warning-range-not-covered = Точки охватывают только { $span } при диапазоне { $range }.
need-standard = Погрешность эталона учтена
need-random-checked = В крайних и в средней точках не меньше 10 показаний
need-random-counted = Случайная составляющая незначима или учтена
need-repeats-everywhere = При значимой случайной составляющей показания повторены в каждой точке
warning-single-readings = Случайная составляющая значима, а в точке { $x } только одно показание.
need-nodes-agree = Функция согласуется с показаниями вне узлов
need-additive-steps = Погрешность сочетания равна сумме погрешностей его ступеней
need-all-combinations = Проверены все сочетания ступеней
warning-combinations-unchecked = Сочетаний слишком много для такого предела, и проверена только их часть. Задайте предел линейной функцией или по поддиапазонам.
need-strong-standard = Погрешность эталона не больше 1/{ $times } предела
need-means-inside = { $limit } соблюдены средним в каждой точке, помимо модели
need-sds-inside = Ни в одной точке СКО не превышает предел значимо
need-strokes-inside = Пределы погрешности соблюдены средним каждого хода
need-between = { $limit }: модель укладывается в них и между точками
warning-measured-outside = { $title } выходит за предел в точках { $points }.
warning-between = { $title }: по модели предел нарушен между проверяемыми точками, при значении { $x }.
need-adequate = Модель описывает данные: { $what }
need-some-misfit = Есть остатки, по которым можно оценить неопределённость
need-interpolation = Значения лежат в диапазоне, где зависимость определена
need-uncorrelated-points = Погрешности разных точек не коррелированы
warning-model-misses = Модель для величины «{ $what }» не удовлетворяет критерию ({ $clause }): χ² = { $chi2 } при допускаемом { $limit }. { $outcome }
inadequate-tolerated = Вид модели считается известным, поэтому сам по себе этот критерий вывода не меняет.
warning-exact-fit = Модель прошла точно через все точки, а их СКО не заданы, поэтому нулевая неопределённость ничего не говорит о точности. Задайте столбец sd_y.
need-resolution = Предел не меньше половины цены деления
warning-below-resolution = { $title }: значение { $place } меньше половины цены деления, и такие показания не могут его подтвердить.
need-clear-of-rounding = Вывод не зависит от округления
need-valid-standards = Свидетельства на эталоны действуют
need-date = Задана дата, по которой проверяют свидетельства
need-all-counted = Учтены все заданные источники погрешности
need-sound-source = Заимствованные результаты получены по полным и надёжным данным
need-all-examined = Для каждой проверки записан результат
warning-unexamined = Не записан результат проверок: { $items }.
