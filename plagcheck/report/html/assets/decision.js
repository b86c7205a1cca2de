// The machine flags, and a person decides: a case's decision, shown and changed.

const NOTE_DELAY_MS = 500;

// Whether a person has dismissed every case that flags a document.
const isCleared = (doc) =>
  doc.flagged && doc.flaggedCases?.every((each) => decisions.get(each).decision === "dismissed");

function decisionTags(each) {
  const { decision, reopened, new: isNew } = decisions.get(each);
  if (decision) return tag(capitalised(decision), decision);
  return reopened ? tag("Reopened", "unread") : isNew && tag("New", "new");
}

// A failure stays in sight, in any view, until trying again succeeds.
const unsaved = new Map();
async function decide(each, change) {
  const { decision, note } = { ...decisions.get(each), ...unsaved.get(each), ...change };
  unsaved.set(each, { decision, note });
  const wanted = unsaved.get(each);
  try {
    await decisions.save(each, wanted);
    if (unsaved.get(each) === wanted) unsaved.delete(each);
    if (!unsaved.size) showFailure();
  } catch (error) {
    const retry = () => [...unsaved.keys()].forEach((one) => decide(one, {}));
    showFailure("Your decision was NOT saved. ", error.message, " ", button("Try again", retry));
  }
  dispatchEvent(new Event("decided"));
}

function showFailure(...content) {
  refill(document.getElementById("failure"), content);
}

class DecisionForm {
  constructor(shown) {
    this.case = shown;
    this.timer = 0;
    this.note = element("textarea", {
      rows: "1",
      dir: "auto",
      placeholder: "Note",
      "aria-label": "Note",
      oninput: () => {
        clearTimeout(this.timer);
        this.timer = setTimeout(() => this.flush(), storeUrl ? NOTE_DELAY_MS : 0);
      },
      onblur: () => this.flush(),
    });
    const choice = (label, decision, title) =>
      button(label, () => decide(shown, { decision }), { title, class: decision });
    this.choices = [
      choice("Dismiss", "dismissed", "This needs no action"),
      choice("Confirm", "confirmed", "This is copying"),
    ];
    this.reopen = choice("Reopen", null, "Take the decision back");
    this.state = element("p", { class: "state", role: "status" });
    const attributes = { class: "card decision screen-only", "aria-label": "Your decision" };
    this.node = element("section", attributes, this.state, this.note, this.choices, this.reopen);
    this.refresh();
  }

  // Saves a note that has been typed.
  flush() {
    if (!this.timer) return;
    clearTimeout(this.timer);
    this.timer = 0;
    decide(this.case, { note: this.note.value });
  }

  refresh() {
    const { decision, note, reopened } = decisions.get(this.case);
    const kept = (unsaved.get(this.case) ?? { note }).note ?? "";
    if (!this.timer && this.note.value !== kept) this.note.value = kept;
    const why = !decision && reopened && element("span", { class: "hint" }, reopened);
    refill(this.state, !decision && !reopened && tag("Undecided"), decisionTags(this.case), why);
    const focused = [...this.choices, this.reopen].find((each) => each === document.activeElement);
    for (const choice of this.choices) choice.hidden = Boolean(decision);
    this.reopen.hidden = !decision;
    if (focused?.hidden) (decision ? this.reopen : this.choices[0]).focus();
  }
}
