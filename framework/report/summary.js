// The first screen: what to buy, what it costs, what it gains and how sure that is.

const MOST_TILES = 6, MOST_WARNINGS = 3, MOST_CHANGES = 12;

const recommends = ranked.length > 0 && result.objectives.length > 0 && (result.scenarios.length > 1 || result.search.optimizer !== "");

/**
 * The first items, and the rest behind a line that opens. On paper it is open.
 * @template Item
 * @param {Item[]} items
 * @param {number} most
 * @param {(items: Item[]) => Content} view
 */
function firstOf(items, most, view) {
  if (items.length <= most + 1) return [view(items)];
  return [view(items.slice(0, most)), html("details", { class: "rest" }, html("summary", {}, `${items.length - most} more`), view(items.slice(most)))];
}

/** The program's sentence, with what to do in bold. */
function headline() {
  const { sentence, what } = recommendation;
  const stressed = !recommendation.scenario ? sentence : sentence.startsWith(what) ? what : "";
  return [html("strong", {}, stressed), sentence.slice(stressed.length)];
}

/** @type {(kind: string, title: string, sentences: string[]) => HTMLElement | null} */
function strip(kind, title, sentences) {
  if (sentences.length === 0) return null;
  return html("div", { class: `strip ${kind}`, role: "note" }, html("h3", {}, sentences.length > 1 ? `${title}s` : title),
    html("div", {}, ...firstOf(sentences, MOST_WARNINGS, bullets)));
}

/** What is wrong with the recommended design comes first, then what is wrong with the ranking. */
function warningsBox() {
  const cautions = recommendation.cautions;
  const doubts = result.ranking.doubts;
  const prefix = `"${leader ? leader.name : ""}": `;
  const repeats = (/** @type {string} */ warning) => doubts.includes(warning) || cautions.some((caution) => warning === prefix + caution);
  const others = result.warnings.filter((warning) => !repeats(warning));
  const own = others.filter((warning) => warning.startsWith(prefix));
  const warnings = [...cautions, ...own.map((warning) => warning.slice(prefix.length)), ...doubts.map(inWords), ...others.filter((warning) => !own.includes(warning))];
  return strip("warnings", "Warning", warnings.map((warning) => capitalised(withTitles(warning))));
}

/** The design that gains are measured from. */
function yardstick() {
  if (!recommends) return undefined;
  const other = scenariosByName.get(recommendation.compared_with);
  return other === leader ? undefined : other;
}

/**
 * One figure of the leading design, against the yardstick's and against its limits.
 * @param {string} name
 */
function tile(name) {
  const other = yardstick();
  const pair = other ? [leader, other] : [leader];
  const [own, others] = figuresOf(pair, name, recommends ? 3 : 5);
  const [after, before] = pair.map((scenario) => Number(metricValue(scenario, name)));

  let change = null;
  if (others && formatted(before, 12) === formatted(after, 12)) {
    change = html("small", {}, "the same");
  } else if (others && own) {
    const gain = shortfall(name, before) - shortfall(name, after);
    const verdict = gain > 0 ? "better" : gain < 0 ? "worse" : "";
    change = html("small", {}, html("span", { class: verdict, title: verdict }, changeInWords(name, before, after)), ` than ${others}`);
  }

  const limits = result.constraints.filter((constraint) => constraint.metric === name).map((limit) => {
    const broken = after > Number(limit.max) || after < Number(limit.min);
    return html("small", broken ? { class: "worse" } : {}, `${broken ? "breaks the limit" : "limit"}: ${limitText(limit)}`);
  });
  // The user's own label needs no explanation, and a formula has none.
  const explained = keyMetrics.length <= 4 && !hasOwnLabel(name) && !name.endsWith(".value");
  const [value, error] = own.split(" ± ");
  return html("div", { class: "tile" }, labelled(name),
    html("div", {}, html("b", {}, value), " ", html("span", { class: "quiet" }, error ? `± ${error} ` : "", unitOf(name))), change, ...limits,
    explained ? html("small", { class: "about" }, metricOf(name).description) : null);
}

/** A model that is only solved may have dozens of figures that are 0, which would fill the screen. */
function tileMetrics() {
  if (result.objectives.length > 0 || result.constraints.length > 0 || keyMetrics.length <= MOST_TILES + 1) return keyMetrics;
  const isZero = (/** @type {string} */ name) => metricValue(leader, name) === 0;
  return [...keyMetrics.filter((name) => !isZero(name)), ...keyMetrics.filter(isZero)];
}

function keyFigures() {
  const other = yardstick();
  const remarks = [];
  if (other === baseline && other) remarks.push("Compared with what is built today.");
  else if (other) remarks.push(`Compared with the ${ranked.slice(0, 2).includes(other) ? "runner-up" : "cheapest design"}, ${called(other.name)}.`);
  if (keyMetrics.some((name) => figure(leader, name).includes("±"))) remarks.push("± gives the standard error of an estimate, or its greatest error where a warning says so.");
  return html("div", { id: "figures" },
    ...firstOf(tileMetrics(), MOST_TILES, (names) => html("div", { class: "tiles" }, ...names.map(tile))),
    remarks.length ? aside(remarks.join(" ")) : null);
}

/**
 * The work order, with its prices if the case has any.
 * @param {Recommendation} advice
 */
function actionList({ actions, price }) {
  const priced = actions.some((action) => action.price !== undefined);
  const rows = actions.map((action) => [capitalised(action.text), ...(priced ? [action.price === undefined ? "" : inMoney(action.price)] : [])]);
  const total = price === undefined || rows.length < 2 ? null : html("p", { class: "total" }, html("span", {}, "To pay once"), inMoney(price));
  return [...firstOf(rows, MOST_CHANGES, (some) => table([], some, (column) => column === 1)), total];
}

function changesPanel() {
  /** @type {(title: string, ...children: Content[]) => HTMLElement} */
  const panel = (title, ...children) => html("div", { id: "changes" }, html("h3", {}, title), ...children);
  if (recommends && leader === baseline) return panel("What to change", html("p", {}, "Nothing: what is built today comes first."));
  // Bare choices read better in two columns.
  const bare = !baseline && recommendation.actions.every((action) => action.kind === "CHOOSE" && action.price === undefined);
  if (recommendation.actions.length > 0 && !bare) {
    const buys = !baseline && recommendation.actions.every((action) => action.kind === "BUY");
    return panel(buys ? "What to buy" : baseline ? "What to change" : "What to choose", ...actionList(recommendation));
  }
  if (result.decisions.length === 0) return null;
  const choices = result.decisions.map((decision) => [decision, leader.choices[decision]]);
  const title = !result.provenance.case ? "About it" : recommends ? "What to choose" : "Its choices";
  return panel(title, ...firstOf(choices, MOST_CHANGES, (some) => table([], some)));
}

/** With nothing to recommend: why, and which limits to look at. */
function obstaclePanel() {
  const conflict = result.search.conflict.map((constraint) => `${headingOf(constraint.metric)}: ${limitText(constraint)}`);
  return html("div", {}, html("p", {}, proofSentence()),
    conflict.length ? html("p", {}, "These limits could not be met together, so at least one must give:") : null, bullets(conflict),
    leader ? html("p", {}, `Shown here is ${called(leader.name)}${leader.feasible ? `: ${inWords(leader.reason)}` : ", with the limits that it breaks"}.`) : null);
}

function summarySection() {
  const opening = [html("h2", {}, ...headline()), warningsBox(), ranked.length ? null : obstaclePanel()];
  if (!leader) return html("section", { id: "summary" }, ...opening);

  const changes = changesPanel(), picture = overviewPanel(), sureness = ranked.length ? surenessPanel() : null;
  const notes = result.notes.map((note) => aside(withTitles(note)));

  // What can go on either side goes on the shorter one. Lengths are in lines of a table.
  const linesOf = (/** @type {Element | null} */ panel) => (!panel ? 0 : panel.querySelector("canvas") ? 12 : panel.querySelectorAll("tr").length);
  const left = [changes], right = [picture];
  const surenessLeft = picture !== null && linesOf(changes) < linesOf(picture);
  (surenessLeft ? left : right).push(sureness);
  (linesOf(changes) + (surenessLeft ? 4 : -4) < linesOf(picture) ? left : right).push(...notes);

  const sides = [left, right].filter((side) => side.some(Boolean)).map((side) => html("div", {}, ...side));
  return html("section", { id: "summary" }, ...opening, strip("remarks", "Remark", leader.notes), keyFigures(), html("div", { class: "columns" }, ...sides));
}
