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


def days_late(loan, today):
    returned = today if loan["back"] is None else loan["back"]
    return max(0, (returned - loan["out"]).days - LOAN_DAYS)


def fines(loans, today):
    result = {}
    for name in {each["member"] for each in loans}:
        theirs = filter(lambda each: each["member"] == name, loans)
        total = sum(min(5.0, 0.2 * days_late(each, today)) for each in theirs)
        if total != 0:
            result[name] = round(total, 2)
    return result


def popular(loans, count):
    from collections import Counter

    tally = Counter(each["title"] for each in loans)
    return [title for title, _ in tally.most_common(count)]


def busiest_day(loans):
    from collections import Counter

    last = max(each["out"] for each in loans)
    tally = Counter()
    for each in loans:
        stop = each["back"].toordinal() if each["back"] else last.toordinal() + 1
        tally.update(range(each["out"].toordinal(), stop))
    return date.fromordinal(tally.most_common(1)[0][0])


if __name__ == "__main__":
    loans = read_loans(sys.argv[1])
    print(fines(loans, date.today()))
    print(popular(loans, 3))
    print(busiest_day(loans))
