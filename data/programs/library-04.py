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


class Account:
    def __init__(self):
        self.balance = 0.0

    def charge(self, days):
        if days >= 25:
            self.balance += 5
        else:
            self.balance += days / 5


def fines(loans, today):
    accounts = {}
    for record in loans:
        if record["back"]:
            period = record["back"] - record["out"]
        else:
            period = today - record["out"]
        if period.days <= LOAN_DAYS:
            continue
        accounts.setdefault(record["member"], Account()).charge(period.days - LOAN_DAYS)
    return {key: accounts[key].balance for key in accounts}


def popular(loans, count):
    seen = {}
    for record in loans:
        try:
            seen[record["title"]] += 1
        except KeyError:
            seen[record["title"]] = 1
    top = []
    while seen and len(top) < count:
        top.append(max(seen, key=seen.get))
        del seen[top[-1]]
    return top


def busiest_day(loans):
    best = (0, None)
    for record in loans:
        started = [x for x in loans if x["out"] <= record["out"]]
        ended = [x for x in started if x["back"] and x["back"] <= record["out"]]
        if len(started) - len(ended) > best[0]:
            best = (len(started) - len(ended), record["out"])
    return best[1]


if __name__ == "__main__":
    loans = read_loans(sys.argv[1])
    print(fines(loans, date.today()))
    print(popular(loans, 3))
    print(busiest_day(loans))
