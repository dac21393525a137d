// Sentences and tables. Names are set in bold, symbols get their subscripts, and terms explain themselves.

const SUBSCRIPT = /(?<=φ|\bp)_(min|gap|tree)/;

/** Text in pieces, where φ_min and its kin are written with `lower(subscript)`. */
function subscripted(text, lower = (part) => make("sub", {}, part)) {
  return text.split(SUBSCRIPT).map((part, place) => (place % 2 ? lower(part) : part));
}

class Writer {
  /** `glossary` says what each term means. */
  constructor(glossary) {
    this.glossary = glossary;
    const terms = Object.keys(glossary).sort((a, b) => b.length - a.length);
    this.terms = new RegExp(`(?<![\\p{L}_])(${terms.join("|") || "(?!)"})(?![\\p{L}\\p{M}_′])`, "u");
  }

  /** Names stand between the control characters 2 and 3. A term is marked where it first appears. */
  sentence(text, met = new Set()) {
    const plain = (part, place) => {
      if (place % 2 === 0 || met.has(part)) return subscripted(part);
      met.add(part);
      return Object.assign(make("abbr", {}, ...subscripted(part)), { lookUp: () => ({ meaning: this.glossary[part] }) });
    };
    return text.split(/[\x02\x03]/).flatMap((part, place) => (place % 2 ? make("b", {}, part) : part.split(this.terms).flatMap(plain)));
  }

  table({ head, rows, stress, muted }) {
    const looks = new Map([...muted.map((cell) => [String(cell), "muted"]), ...stress.map((cell) => [String(cell), "stress"])]);
    const met = new Set();
    const cells = (row, r) => row.map((text, c) => make("td", { class: looks.get(`${r},${c}`) ?? "" }, ...this.sentence(text, met)));
    return make("table", {},
      make("tr", {}, ...head.map((text) => make("th", {}, ...this.sentence(text, met)))),
      ...rows.map((row, r) => make("tr", {}, ...cells(row, r))));
  }
}
