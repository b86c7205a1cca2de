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


def busiest_day(loans):
    """Go through the changes in date order."""
    changes = [(item["out"], 1) for item in loans]
    changes += [(item["back"], -1) for item in loans if item["back"]]
    current = highest = 0
    answer = None
    for moment, delta in sorted(changes):
        current += delta
        if current > highest:
            highest, answer = current, moment
    return answer


def fines(loans, today):
    people = []
    debts = []
    for item in loans:
        checked = True
        duration = today.toordinal() - item["out"].toordinal()
        if item["back"] is not None:
            duration = item["back"].toordinal() - item["out"].toordinal()
        cost = 0
        # Each late day costs 20 cents.
        while duration > LOAN_DAYS and cost < 500:
            cost += 20
            duration -= 1
        if cost and item["member"] not in people:
            people.append(item["member"])
            debts.append(0)
        if cost:
            debts[people.index(item["member"])] += cost / 100
    return dict(zip(people, debts))


def popular(loans, count):
    books = sorted(item["title"] for item in loans)
    groups = []
    first = 0
    size = len(loans)
    for k in range(1, len(books) + 1):
        if k == len(books) or books[k] != books[first]:
            groups.append((first - k, books[first]))
            first = k
    groups.sort()
    return [g[1] for g in groups[:count]]


if __name__ == "__main__":
    loans = read_loans(sys.argv[1])
    print(fines(loans, date.today()))
    print(popular(loans, 3))
    print(busiest_day(loans))
