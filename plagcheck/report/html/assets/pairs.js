// Who shares text with whom: an arc diagram of the strongest pairs, and the ranked list.

// More than this makes a tangle. The list holds the rest.
const MOST_DRAWN = { documents: 16, pairs: 40, labels: 12 };
const ROW = 40,
  ARC_WIDTH = 210;

const readDocuments = new Map(
  documents.filter((doc) => !isUnread(doc)).map((doc) => [doc.name, doc]),
);

// The address of a document with only the passages that it shares with another.
function linkBetween(name, otherName) {
  const doc = readDocuments.get(name);
  if (!doc) return null;
  const source = doc.sources.findIndex((each) => strings[each.name] === otherName);
  return address(doc, source < 0 ? null : source);
}

function strongestPairs(ranked) {
  const names = new Set(),
    drawn = [];
  for (const pair of ranked.slice(0, MOST_DRAWN.pairs)) {
    if (names.add(pair.a).add(pair.b).size > MOST_DRAWN.documents) break;
    drawn.push(pair);
  }
  return drawn;
}

// Joining groups from the strongest pair down puts close documents on neighbouring rows.
function groupsOf(drawn) {
  const groups = [];
  for (const { a, b } of drawn) {
    for (const name of [a, b])
      if (!groups.some((group) => group.includes(name))) groups.push([name]);
    const [first, second] = groups.filter((group) => group.includes(a) || group.includes(b));
    if (second) first.push(...groups.splice(groups.indexOf(second), 1)[0]);
  }
  return groups;
}

function sharedFolder(names) {
  let folder = names[0].slice(0, names[0].lastIndexOf("/") + 1);
  while (!names.every((name) => name.startsWith(folder))) folder = folder.replace(/[^/]*\/$/, "");
  return folder;
}

function pairPicture(ranked) {
  const drawn = strongestPairs(ranked);
  const groups = groupsOf(drawn);
  const rows = groups.flat();
  const middle = (name) => (rows.indexOf(name) + 0.5) * ROW;
  const span = (pair) => Math.abs(middle(pair.a) - middle(pair.b));
  const widest = Math.max(3 * ROW, ...drawn.map(span));

  const arcs = drawn.map((pair, rank) => {
    const [top, bottom] = [middle(pair.a), middle(pair.b)].sort((a, b) => a - b);
    const reach = (ARC_WIDTH - 32) * (span(pair) / widest) ** 0.8;
    const strength = pair.score / (drawn[0].score || 1);
    const label = `${strings[pair.a]} and ${strings[pair.b]}: ${pair.share}`;
    const arc = shape(
      "a",
      {
        href: linkBetween(strings[pair.a], strings[pair.b]),
        class: pair.flagged ? "arc flagged" : "arc",
        tabindex: "-1",
      },
      shape("title", {}, label),
      shape("path", {
        d: `M8 ${top}A${reach} ${span(pair) / 2} 0 0 1 8 ${bottom}`,
        "stroke-width": 1 + 6 * strength ** 2,
        "stroke-opacity": 0.3 + 0.6 * strength ** 2,
      }),
    );
    const text =
      rank < MOST_DRAWN.labels &&
      strength > 0.5 &&
      shape(
        "g",
        { class: "arc-label", transform: `translate(${8 + reach} ${(top + bottom) / 2})` },
        shape("rect", { x: -18, y: -9, width: 36, height: 18, rx: 9 }),
        shape("text", { y: 4 }, pair.share),
      );
    return { pair, arc, text };
  });
  const highlight = (name) => () => {
    for (const { pair, arc, text } of arcs) {
      const faded = name !== null && pair.a !== name && pair.b !== name;
      for (const node of [arc, text]) if (node) node.classList.toggle("faded", faded);
    }
  };
  const folder = sharedFolder(rows.map((name) => strings[name]));
  const row = (name) => {
    const [on, off] = [highlight(name), highlight(null)];
    const events = { onmouseenter: on, onfocus: on, onmouseleave: off, onblur: off };
    const attributes = { href: linkBetween(strings[name], null), title: strings[name], ...events };
    return element(
      "li",
      { style: { height: `${ROW}px` } },
      element("a", attributes, nameOf(strings[name].slice(folder.length))),
    );
  };
  const picture = shape(
    "svg",
    { width: ARC_WIDTH, height: rows.length * ROW, "aria-hidden": "true" },
    arcs.map(({ arc }) => arc).reverse(),
    arcs.map(({ text }) => text),
    rows.map((name) => shape("circle", { cx: 8, cy: middle(name), r: 5.5 })),
  );
  const caption = [
    "A thicker arc means more shared text, and a solid one is flagged. No arc says who copied.",
    drawn.length < ranked.length &&
      ` Drawn: the strongest ${drawn.length} of ${number(ranked.length)} pairs.`,
  ];
  return element(
    "figure",
    { class: "card" },
    element("div", { class: "arcs" }, element("ul", {}, rows.map(row)), picture),
    element("figcaption", { class: "hint" }, caption),
  );
}

function pairTable() {
  const side = (label, own, other, share) => ({
    label,
    text: true,
    key: (pair) => strings[pair[own]],
    cell: (pair) => [
      element(
        "a",
        { href: linkBetween(strings[pair[own]], strings[pair[other]]) },
        nameOf(strings[pair[own]]),
      ),
      element("span", { class: "hint", title: "The share of this document" }, ` (${pair[share]})`),
    ],
  });
  const columns = [
    side("Document", "a", "b", "aShare"),
    side("Shares text with", "b", "a", "bShare"),
    { label: "Score", key: (pair) => pair.score, cell: scoreBar },
    {
      label: "Status",
      class: "wide",
      key: (pair) => Number(pair.flagged),
      cell: (pair) => (pair.flagged ? tag("Flagged", "flagged") : tag("Not flagged")),
    },
  ];
  return new SortedTable({ name: "Pairs", columns, sortedBy: 2, pageSize: 12 });
}
