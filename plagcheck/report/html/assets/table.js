// A table that sorts by any column, and grows on request so that a huge one opens at once.

const collator = new Intl.Collator("en", { numeric: true });

// A column has a `label`, a `cell` for an item and a `key` to sort by. Numbers sort downwards
// first, and text upwards.
class SortedTable {
  constructor({
    name,
    columns,
    sortedBy,
    pageSize,
    rowClass = /** @type {Function} */ (() => null),
  }) {
    this.columns = columns;
    this.sortedBy = sortedBy;
    this.pageSize = pageSize;
    this.rowClass = rowClass;
    this.reversed = false;
    this.items = [];
    this.heads = columns.map((column, at) =>
      element(
        "th",
        { scope: "col", class: column.class },
        button(column.label, () => this.sortBy(at)),
      ),
    );
    this.body = element("tbody");
    this.foot = element("p", { class: "table-foot" });
    const head = element("thead", {}, element("tr", {}, this.heads));
    this.node = element(
      "div",
      {},
      element("table", { "aria-label": name }, head, this.body),
      this.foot,
    );
  }

  sortBy(at) {
    this.reversed = at === this.sortedBy && !this.reversed;
    this.sortedBy = at;
    this.show(this.items);
  }

  show(items) {
    const { key, text } = this.columns[this.sortedBy];
    const order = text ? collator.compare : (a, b) => b - a;
    const sign = this.reversed ? -1 : 1;
    this.items = items;
    this.sorted = [...items].sort((a, b) => sign * order(key(a), key(b)));
    for (const head of this.heads) head.removeAttribute("aria-sort");
    const direction = Boolean(text) !== this.reversed ? "ascending" : "descending";
    this.heads[this.sortedBy].setAttribute("aria-sort", direction);
    this.body.replaceChildren();
    this.grow(this.pageSize);
  }

  grow(count) {
    const from = this.body.childElementCount;
    const rows = this.sorted.slice(from, from + count).map((item) => this.row(item));
    fill(this.body, {}, rows);
    const shown = from + rows.length;
    const more = () => this.grow(Math.max(shown, 100))[0].querySelector("a")?.focus();
    refill(
      this.foot,
      !this.sorted.length && "Nothing to list.",
      shown < this.sorted.length && [
        `The first ${number(shown)} of ${number(this.sorted.length)}. `,
        button("Show more", more, { class: "screen-only" }),
      ],
    );
    return rows;
  }

  row(item) {
    const cells = this.columns.map((column) =>
      element("td", { class: column.class }, column.cell(item)),
    );
    return element("tr", { class: this.rowClass(item) }, cells);
  }
}
