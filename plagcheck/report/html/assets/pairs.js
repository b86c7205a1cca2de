// Who shares text with whom: an arc diagram of the strongest pairs, and the ranked list.

// More than this makes a tangle. The list holds the rest.
const MAX_DRAWN = { documents: 16, pairs: 40, labels: 12 };
const ROW = 40,
  ARC_WIDTH = 210;

// The address of a document with only the passages that it shares with another.
function linkBetween(name, otherName) {
  const doc = readDocuments.get(name);
  return doc ? address(doc, sourceRank(doc, otherName)) : null;
}

// A row of the picture is known by its label, and an outside source may have a member's.
const endsOf = (pair) => [pair.aLabel, pair.isSource ? -1 - pair.bLabel : pair.bLabel];
const isSourceEnd = (end) => end < 0;
const labelOfEnd = (end) => strings[isSourceEnd(end) ? -1 - end : end];

function strongestPairs(ranked) {
  const names = new Set(),
    drawn = [];
  for (const pair of ranked.slice(0, MAX_DRAWN.pairs)) {
    if (names.add(endsOf(pair)[0]).add(endsOf(pair)[1]).size > MAX_DRAWN.documents) break;
    drawn.push(pair);
  }
  return drawn;
}

// Joining groups from the strongest pair down puts close documents on neighbouring rows.
function rowsOf(drawn) {
  const groups = [];
  for (const [a, b] of drawn.map(endsOf)) {
    for (const name of [a, b])
      if (!groups.some((group) => group.includes(name))) groups.push([name]);
    const [first, second] = groups.filter((group) => group.includes(a) || group.includes(b));
    if (second) first.push(...groups.splice(groups.indexOf(second), 1)[0]);
  }
  return groups.flat();
}

function pairPicture(ranked) {
  const drawn = strongestPairs(ranked);
  const rows = rowsOf(drawn);
  const middle = (name) => (rows.indexOf(name) + 0.5) * ROW;
  const span = (pair) => Math.abs(middle(endsOf(pair)[0]) - middle(endsOf(pair)[1]));
  const widest = Math.max(3 * ROW, ...drawn.map(span));

  const arcs = drawn.map((pair, rank) => {
    const [top, bottom] = endsOf(pair)
      .map(middle)
      .sort((a, b) => a - b);
    const reach = (ARC_WIDTH - 32) * (span(pair) / widest) ** 0.8;
    const strength = pair.score / (drawn[0].score || 1);
    const label = `${endsOf(pair).map(labelOfEnd).join(" and ")}: ${percent(pair.score)}`;
    const arc = shape(
      "a",
      {
        href: linkBetween(strings[pair.a], strings[pair.b]),
        class: pair.flagged ? "arc flagged" : "arc",
        tabindex: "-1",
      },
      shape("title", {}, `${label} (${sharesText(pair)})`),
      shape("path", {
        d: `M8 ${top}A${reach} ${span(pair) / 2} 0 0 1 8 ${bottom}`,
        "stroke-width": 1 + 6 * strength ** 2,
        "stroke-opacity": 0.3 + 0.6 * strength ** 2,
      }),
    );
    const text =
      rank < MAX_DRAWN.labels &&
      strength > 0.5 &&
      shape(
        "g",
        { class: "arc-label", transform: `translate(${8 + reach} ${(top + bottom) / 2})` },
        shape("rect", { x: -20, y: -9, width: 40, height: 18, rx: 9 }),
        shape("text", { y: 4 }, percent(pair.score)),
      );
    return { pair, arc, text };
  });
  const highlight = (name) => () => {
    for (const { pair, arc, text } of arcs) {
      const faded = name !== null && !endsOf(pair).includes(name);
      for (const node of [arc, text]) if (node) node.classList.toggle("faded", faded);
    }
  };
  const row = (end) => {
    const [on, off] = [highlight(end), highlight(null)];
    const events = { onmouseenter: on, onfocus: on, onmouseleave: off, onblur: off };
    const pair = drawn.find((each) => endsOf(each).includes(end));
    const path = strings[endsOf(pair)[0] === end ? pair.a : pair.b];
    const href = !isSourceEnd(end) && linkBetween(path, null);
    const name = element(href ? "a" : "span", { href, title: path, ...events });
    const style = { height: `${ROW}px` };
    const isAuthor = href && readDocuments.get(path).author;
    return element("li", { style, class: isAuthor && "author" }, fill(name, {}, [nameOf(labelOfEnd(end))]));
  };
  const dot = (end) =>
    isSourceEnd(end)
      ? shape("rect", { class: "outside", x: 2, y: middle(end) - 6, width: 12, height: 12 })
      : shape("circle", { cx: 8, cy: middle(end), r: 5.5 });
  const picture = shape(
    "svg",
    { width: ARC_WIDTH, height: rows.length * ROW, "aria-hidden": "true" },
    arcs.map(({ arc }) => arc).reverse(),
    arcs.map(({ text }) => text),
    rows.map(dot),
  );
  const caption = [
    "A thicker arc means more shared text, and a solid one is flagged. No arc says who copied.",
    rows.some(isSourceEnd) && " A square is an outside source.",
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

// The questions of a form on which the pairs share text.
function questionsOf(some) {
  const questions = [...new Set(some.map((pair) => pair.question).filter(Boolean))];
  return questions.length > 0 && element("p", { class: "hint" }, `On: ${questions.join("; ")}`);
}

function pairTable() {
  const member = (pair, own, other) => [
    element(
      "a",
      { href: linkBetween(strings[pair[own]], strings[pair[other]]), title: strings[pair[own]] },
      nameOf(strings[pair[`${own}Label`]]),
    ),
    element(
      "span",
      { class: "hint", title: "The share of this document" },
      ` (${percent(pair[`${own}Score`])})`,
    ),
  ];
  const source = (pair) => [nameOf(strings[pair.bLabel]), " ", sourceTag(pair)];
  const columns = [
    {
      label: capitalised(MEMBER),
      text: true,
      key: (pair) => strings[pair.aLabel],
      cell: (pair) => member(pair, "a", "b"),
    },
    {
      label: "Shares text with",
      text: true,
      key: (pair) => strings[pair.bLabel],
      cell: (pair) => [
        pair.isSource ? source(pair) : member(pair, "b", "a"),
        questionsOf([pair]),
      ],
    },
    { label: "Score", key: (pair) => pair.score, cell: (pair) => scoreBar(pair) },
    {
      label: "Status",
      class: "wide",
      key: (pair) => Number(pair.flagged),
      cell: (pair) =>
        fill(pair.flagged ? tag("Flagged", "flagged") : tag("Not flagged"), { title: pair.reason }, []),
    },
  ];
  return new SortedTable({ name: "Pairs", columns, sortedBy: 2, pageSize: 12 });
}
