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
    owed = {}
    for loan in loans:
        end = loan["back"] or today
        late = (end - loan["out"]).days - LOAN_DAYS
        if late > 0:
            owed[loan["member"]] = owed.get(loan["member"], 0) + min(late * 20, 500)
    return {member: cents / 100 for member, cents in owed.items()}


def popular(loans, count):
    titles = [loan["title"] for loan in loans]
    return sorted(set(titles), key=lambda title: (-titles.count(title), title))[:count]


def busiest_day(loans):
    def books_out(day):
        return sum(loan["out"] <= day < (loan["back"] or date.max) for loan in loans)

    return max((loan["out"] for loan in loans), key=books_out, default=None)


if __name__ == "__main__":
    loans = read_loans(sys.argv[1])
    print(fines(loans, date.today()))
    print(popular(loans, 3))
    print(busiest_day(loans))
