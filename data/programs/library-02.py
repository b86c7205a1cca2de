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
    members = []
    amounts = []
    for loan in loans:
        kept = today.toordinal() - loan["out"].toordinal()
        if loan["back"] is not None:
            kept = loan["back"].toordinal() - loan["out"].toordinal()
        fee = 0
        while kept > LOAN_DAYS and fee < 500:  # count up until we hit the cap
            fee += 20
            kept -= 1
        if fee and loan["member"] not in members:
            members.append(loan["member"])
            amounts.append(0)
        if fee:
            amounts[members.index(loan["member"])] += fee / 100
    return dict(zip(members, amounts))


def popular(loans, count):
    pile = sorted(loan["title"] for loan in loans)
    stacks = []
    start = 0
    for i in range(1, len(pile) + 1):
        if i == len(pile) or pile[i] != pile[start]:
            stacks.append((start - i, pile[start]))
            start = i
    stacks.sort()
    return [stack[1] for stack in stacks[:count]]


def busiest_day(loans):
    events = [(loan["out"], 1) for loan in loans]
    events += [(loan["back"], -1) for loan in loans if loan["back"]]
    level = record = 0
    when = None
    for day, step in sorted(events):
        level += step
        if level > record:
            record, when = level, day
    return when


if __name__ == "__main__":
    loans = read_loans(sys.argv[1])
    print(fines(loans, date.today()))
    print(popular(loans, 3))
    print(busiest_day(loans))
