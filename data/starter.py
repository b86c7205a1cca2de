"""Exercise 4: the town library. Complete the three functions."""

import csv
import sys
from datetime import date

LOAN_DAYS = 21


def read_loans(path):
    with open(path, newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        row["out"] = date.fromisoformat(row["out"])
        row["back"] = date.fromisoformat(row["back"]) if row["back"] else None
    return rows


def fines(loans, today):
    """What each member owes: 20 cents a late day, and at most 5.00 a book."""


def popular(loans, count):
    """The titles that were borrowed most often."""


def busiest_day(loans):
    """The day on which most books were out."""


if __name__ == "__main__":
    loans = read_loans(sys.argv[1])
    print(fines(loans, date.today()))
    print(popular(loans, 3))
    print(busiest_day(loans))
