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


def group_by(field, rows):
    table = {row[field]: [] for row in rows}
    for row in rows:
        table[row[field]].append(row)
    return table


def fines(loans, today):
    bills = {}
    for member, rows in group_by("member", loans).items():
        spans = [((row["back"] or today) - row["out"]).days for row in rows]
        overdue = [min(span - LOAN_DAYS, 25) for span in spans if span > LOAN_DAYS]
        if overdue:
            bills[member] = sum(overdue) * 20 / 100
    return bills


def popular(loans, count):
    ranking = list(group_by("title", loans).values())
    ranking.sort(key=len, reverse=True)
    return [rows[0]["title"] for rows in ranking][0:count]


def busiest_day(loans):
    taken, given = group_by("out", loans), group_by("back", loans)
    given.pop(None, None)
    history, running = {}, 0
    for day in sorted(taken.keys() | given.keys()):
        running += len(taken.get(day, [])) - len(given.get(day, []))
        history[day] = running
    return max(history, key=history.get)


if __name__ == "__main__":
    loans = read_loans(sys.argv[1])
    print(fines(loans, date.today()))
    print(popular(loans, 3))
    print(busiest_day(loans))
