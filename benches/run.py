#!/usr/bin/env python3
"""Times protokol beside the alternatives, and prints the tables of docs/performance.md.

    pip install numpy pandas typst suncal==1.7.1
    python benches/run.py PATH/TO/protokol [GROUP...]

It needs Linux or macOS, for the memory of each process.
"""
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SPECS = Path(__file__).resolve().parent.parent / "specs"
PROTOKOL = os.path.abspath(shutil.which(sys.argv[1]))
HEAD = "format: 1\ninstrument: {name: Made-up}\ncharacteristics:\n"

# Typst and numpy time their own work, so that Python's start is not held against them.
TYPST = """
import sys, time, typst
began = time.perf_counter()
typst.compile(sys.argv[1] + "/main.typ", output="typst.pdf", ignore_system_fonts=True, pdf_standards=["a-3b"])
print(time.perf_counter() - began)
"""
NUMPY = """
import time, numpy as np
began = time.perf_counter()
n, draw = 1_000_000, np.random.default_rng(1)
a, b, c = draw.normal(10, 0.1, n), draw.normal(2, 0.02, n), draw.uniform(4.9, 5.1, n)
d, e = draw.triangular(0.9, 1, 1.1, n), draw.normal(3, 0.05, n)
y = np.sort(a * b / c + d * np.sqrt(e))
q = int(0.95 * n)
first = np.argmin(y[q:] - y[: n - q])
found = y.mean(), y.std(ddof=1), y[(n - q) // 2], y[(n + q) // 2], y[first], y[first + q]
print(time.perf_counter() - began)
"""
NUMPY_MASS = """
import time, numpy as np
began = time.perf_counter()
n, draw = 1_000_000, np.random.default_rng(1)
m, dm, a = draw.normal(100000, 0.05, n), draw.normal(1.234, 0.02, n), draw.uniform(1.1, 1.3, n)
w, r = draw.uniform(7000, 9000, n), draw.uniform(7950, 8050, n)
y = np.sort((m + dm) * (1 + (a - 1.2) * (1 / w - 1 / r)) - 100000)
q = int(0.95 * n)
first = np.argmin(y[q:] - y[: n - q])
found = y.mean(), y.std(ddof=1), y[(n - q) // 2], y[(n + q) // 2], y[first], y[first + q]
print(time.perf_counter() - began)
"""
PANDAS = """
import sys, pandas
print(pandas.read_csv(sys.argv[1], sep=";").groupby("reference")["reading"].agg(["mean", "std"]))
"""
SUNCAL = """
import suncal
model = suncal.Model("y = a*b/c + d*sqrt(f)")
for name, value, u in [("a", 10, 0.1), ("b", 2, 0.02), ("c", 5, 0.06), ("d", 1, 0.04), ("f", 3, 0.05)]:
    model.var(name).measure(value).typeb(dist="normal", std=u)
model.calculate_gum().report.summary().get_md()
"""
# JCGM 101, 9.3.
MASS = """  - id: y
    method: budget
    model: (m + dm)*(1 + (a - 1.2)*(1/w - 1/r)) - 100000
    inputs: {m: {value: 100000, u: 0.05}, dm: {value: 1.234, u: 0.02}, a: {value: 1.2, limit: 0.1},
             w: {value: 8000, limit: 1000}, r: {value: 8000, limit: 50}}
    monte_carlo: {trials: 1000000, seed: 1}
"""
BUDGET = """  - id: y
    method: budget
    model: a*b/c + d*sqrt(e)
    inputs: {a: {value: 10, u: 0.1}, b: {value: 2, u: 0.02}, c: {value: 5, limit: 0.1},
             d: {value: 1, limit: 0.1, distribution: triangular}, e: {value: 3, u: 0.05}}
    monte_carlo: {trials: 1000000, seed: 1}
"""


def once(command):
    """Seconds and peak megabytes."""
    with tempfile.TemporaryFile() as out:
        began = time.perf_counter()
        child = subprocess.Popen(command, stdout=out, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - began
        assert status == 0, command
        out.seek(0)
        if any(script in command for script in (TYPST, NUMPY, NUMPY_MASS)):
            seconds = float(out.read())
    return seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def compare(rounds, cases):
    """Runs the cases in turn, round after round, and prints each one's median."""
    runs = [[once(command) for command in cases.values()] for _ in range(rounds)]
    for name, own in zip(cases, zip(*runs)):
        seconds, memory = map(statistics.median, zip(*own))
        print(f"| {name} | {seconds:.3g} | {memory:.0f} |", flush=True)


def python(*arguments):
    return [sys.executable, "-c", *arguments]


def programme(name, keys, heading, rows):
    with open(f"{name}.csv", "w") as table:
        table.write(heading + "\n")
        table.writelines(row + "\n" for row in rows)
    Path(f"{name}.yaml").write_text(f"{HEAD}  - {{id: c, data: {name}.csv, {keys}}}\n")
    return f"{name}.yaml"


def readings(count):
    rows = (f"{point};{random.gauss(point, 0.1):.3f}" for point in range(10, 110, 10) for _ in range(count // 10))
    return programme(f"readings-{count}", "method: error, limits: {sd: {absolute: 1}}", "reference;reading", rows)


def dosimeter():
    subprocess.run([PROTOKOL, "build", "dosimeter", "--keep-source"], check=True, capture_output=True)
    compare(51, {
        "`build`, the dosimeter": [PROTOKOL, "build", "dosimeter"],
        "`build`, the dosimeter as DOCX": [PROTOKOL, "build", "dosimeter", "--format", "docx"],
        "Typst alone, on the same source": python(TYPST, "dosimeter/programme.source"),
    })
    compare(3, {"SUNCAL, one budget as text": python(SUNCAL)})


def printed():
    small, large = readings(5000), readings(50000)
    cells = "".join(f"[{line.split(';')[1]}]," for line in Path("readings-50000.csv").read_text().split()[1:])
    Path("plain").mkdir()
    Path("plain/main.typ").write_text(
        f"#set document(date: datetime(year: 2026, month: 1, day: 1))\n#table(columns: 10, {cells})"
    )
    compare(3, {
        "`build`, 5,000 readings": [PROTOKOL, "build", small],
        "`build`, 50,000 readings": [PROTOKOL, "build", large],
        "Typst, one plain table of the 50,000": python(TYPST, "plain"),
    })


def journal():
    job = Path(shutil.copytree(SPECS / "laboratory", "laboratory")) / "jobs/water-meters"
    heading = (job / "journal.csv").read_text().splitlines()[0]

    # Owners differ in their letters and punctuation, so that the protocols share no more than real ones would.
    def owner():
        kind, street = random.choice(["ООО «{}»", "ТСЖ {}", "АО {}-2 (филиал)"]), random.choice(["ул. {}", "пр-т {}", "{} пер."])
        name, place = ("".join(random.choices("абвгдежзиклмнопрстуфхцчшщэюя", k=7)).title() for _ in range(2))
        return f"{kind.format(name)}, {street.format(place)}, д. {random.randint(1, 200)}"

    owners = [owner() for _ in range(1000)]

    def write(count):
        rows = (
            f"{meter:07};В-{meter};12.03.2026;СВ-15;{owners[meter]};да;да;{flow};"
            + f"{volume * random.gauss(1, 0.002):.3f};{volume * random.gauss(1, 0.01):.2f}".replace(".", ",")
            for meter in range(count)
            for flow, volume in [("0,03", 5), ("0,12", 10), ("1,5", 50)]
        )
        (job / "journal.csv").write_text("\n".join([heading, *rows]))

    write(200)
    compare(3, {"`build`, a journal of 200 protocols": [PROTOKOL, "build", job]})
    # Each of the separate runs has a journal of one instrument, so that none is slowed by the others' rows.
    write(1)
    single = shutil.copytree(job, job.with_name("single"), ignore=shutil.ignore_patterns("programme"))
    write(1000)
    loop = 'for n in $(seq 1000); do "$0" build "$1" || exit; done'
    compare(3, {
        "`build`, a journal of 1,000 protocols": [PROTOKOL, "build", job],
        "`build`, 1,000 runs of one such protocol": ["sh", "-c", loop, PROTOKOL, single],
    })


def many():
    # Each has its own readings, so that no protocol is a cached copy of another.
    folders = [f"copy-{number}" for number in range(100)]
    for folder in folders:
        table = Path(shutil.copytree("dosimeter", folder)) / "dose.csv"
        lines = table.read_text().splitlines()
        pairs = (line.replace(",", ".").split(";") for line in lines[2:])
        rows = (f"{x};{float(y) * random.gauss(1, 0.02):.2f}".replace(".", ",") for x, y in pairs)
        table.write_text("\n".join([*lines[:2], *rows]))
    loop = 'tool=$1; shift; for folder; do "$tool" build "$folder" || exit; done'
    compare(1, {
        "`build`, 20 programmes in one run": [PROTOKOL, "build", *folders[:20]],
        "`build`, 100 programmes in one run": [PROTOKOL, "build", *folders],
        "`build`, 100 runs": ["sh", "-c", loop, "sh", PROTOKOL, *folders],
    })


def reading():
    cases = {f"`eval`, {count:,} readings": [PROTOKOL, "eval", readings(count)] for count in (100_000, 1_000_000)}
    compare(11, {**cases, "pandas, the mean and SD of the same million": python(PANDAS, "readings-1000000.csv")})


def fits():
    def fit(count, name, model):
        points = (0.05 + 3 * index / count for index in range(count))
        rows = (f"{x:.6f};{random.gauss(1.1 * x**-0.1 * 0.135 ** (0.00674**x), 0.01):.5f};0.01" for x in points)
        return [PROTOKOL, "eval", programme(f"{name}-{count}", f"method: fit, model: {model}", "x;y;sd_y", rows)]

    models = {"linear": "a1 + a2*x + a3*x^2 + a4*x^3 + a5*x^4", "nonlinear": "energy"}
    compare(5, {
        f"`eval`, a {name} fit of 5 parameters to {count:,} points": fit(count, name, model)
        for name, model in models.items()
        for count in (10_000, 100_000)
    })


def trials():
    Path("budget.yaml").write_text(HEAD + BUDGET)
    compare(11, {"`eval`, a million trials of five inputs": [PROTOKOL, "eval", "budget.yaml"], "numpy, the same": python(NUMPY)})
    Path("mass.yaml").write_text(HEAD + MASS)
    compare(11, {"`eval`, a million trials of the mass model": [PROTOKOL, "eval", "mass.yaml"], "numpy, the same mass model": python(NUMPY_MASS)})


with tempfile.TemporaryDirectory() as scratch:
    os.chdir(scratch)
    shutil.copytree(SPECS / "dosimeter", "dosimeter")
    print("| Case | Seconds | MB |\n|---|---|---|")
    for group in (dosimeter, printed, journal, many, reading, fits, trials):
        if group.__name__ in sys.argv[2:] or not sys.argv[2:]:
            random.seed(1)
            group()
