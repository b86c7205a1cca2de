// What a long work adds: its chapters, and the text from its author's own work.
//
// `showAt` scrolls the text to an offset. On paper there is none.

const MAX_OWN_LISTED = 10;

// The text that is no part of the score.
function unscoredIn(doc) {
  const own = doc.own?.passages.map((at) => passages[at]) ?? [];
  return [...doc.excluded, ...merged(own).map((span) => ({ ...span, reason: "own" }))];
}

function chapterTable(doc, showAt = null) {
  if (!doc.chapters) return null;
  const counts = { words: "Words", shared: "Shared", ...(doc.own && { own: "Own work" }) };
  const cell = (tagName, content, at) => element(tagName, { class: at > 0 && "count" }, content);
  const row = (chapter) => {
    const title = element("bdi", {}, chapter.title);
    const name = [
      showAt ? button(title, () => showAt(chapter.start), { class: "link" }) : title,
      element("span", { class: "folder" }, chapter.page ? `, ${placeOf(chapter)}` : ""),
    ];
    const cells = [name, ...Object.keys(counts).map((key) => number(chapter[key]))];
    return element(
      "tr",
      {},
      cells.map((content, at) => cell("td", content, at)),
    );
  };
  const heads = ["Chapter", ...Object.values(counts)].map((label, at) => cell("th", label, at));
  const table = element(
    "table",
    { "aria-label": "Chapters" },
    element("thead", {}, element("tr", {}, heads)),
    element("tbody", {}, doc.chapters.map(row)),
  );
  return element("section", { class: "card list chapters" }, table);
}

function ownWorkList(doc, showAt = null) {
  if (!doc.own?.passages.length) return null;
  const [all, elsewhere] = [doc.own.passages, doc.own.elsewhere].map((some) =>
    some.map((at) => passages[at]),
  );
  const line = (passage) => {
    const others = new Set(
      elsewhere.filter((each) => overlap(each, passage)).map(({ match }) => match.label),
    );
    const names = [...others].map((label) => nameOf(strings[label]));
    return [
      element("b", {}, `${passageFacts(passage)}, ${placeOf(passage)}`),
      element(
        "span",
        {},
        sourceLabel(passage),
        names.length > 0 && ["; also in ", joined(names, ", ")],
      ),
      openingWords(passage),
    ];
  };
  const content = (passage) => [
    sentenceTable(passage, ["This document", sourceLabel(passage)], MAX_EXCERPT_CHARACTERS),
    element(
      "p",
      { class: "actions" },
      button("Show in the text", () => showAt(passage.start)),
    ),
  ];
  const entry = (passage) =>
    showAt ? foldable(line(passage), () => content(passage)) : element("li", {}, line(passage));
  const [first, rest] = [all.slice(0, MAX_OWN_LISTED).map(entry), all.slice(MAX_OWN_LISTED)];
  const more = rest.length > 0 && `And ${number(rest.length)} more`;
  const source = ({ label, score }) => [nameOf(label), ` ${percent(score)}`];
  return element(
    "section",
    { class: "card finding-list own-work" },
    element("h2", {}, `${doc.own.total}, which flags no one`),
    hint(joined(doc.own.sources.map(source), " \u00b7 ")),
    showAt ? first : element("ul", { class: "small-findings" }, first),
    more && (showAt ? foldable(more, () => rest.map(entry), { class: "small" }) : hint(more)),
  );
}
