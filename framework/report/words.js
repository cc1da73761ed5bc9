// What people see in place of the names of metrics and designs, and how figures are compared in words.

const scenariosByName = new Map([...report.others, ...result.scenarios].map((scenario) => [scenario.name, scenario]));

const recommendation = result.recommendation;

/** The design that the first screen is about. With nothing feasible, it is the one that comes nearest. */
const leader = scenariosByName.get(recommendation.scenario) || result.scenarios[0];
const baseline = result.baseline ? scenariosByName.get(result.baseline) : undefined;

/**
 * A first word such as "pH" or "cost.purchase" stays as it is.
 * @type {(text: string) => string}
 */
const capitalised = (text) => (/^[a-z-]+([ :;,]|$)/.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text);

/** @type {(scenario: Scenario) => string} */
const titleOf = (scenario) => scenario.label || scenario.name;

/**
 * The title of a scenario that is known by its name alone.
 * @param {string} name
 */
function titleByName(name) {
  const scenario = scenariosByName.get(name);
  return scenario ? titleOf(scenario) : name;
}

/**
 * In a sentence, a name such as 2 would be taken for a figure, and a label for a part of the sentence.
 * @param {string} name
 */
function called(name) {
  const title = titleByName(name);
  return /^[\d\s.,-]+$/.test(title) ? `scenario ${title}` : `“${title}”`;
}

/**
 * A title that is short enough for the axis of a chart. Long ones may begin alike, so they get their rank.
 * @param {string} name
 */
function tickFor(name) {
  const scenario = scenariosByName.get(name), most = window.innerWidth < 600 ? 20 : 44;
  return scenario && (scenario.label || titleOf(scenario).length > most) ? cut(`${scenario.rank}. ${titleOf(scenario)}`, most) : cut(titleByName(name), most);
}

/**
 * A title may leave choices out. All of them show under the pointer.
 * @type {(scenario: Scenario) => string}
 */
const allChoicesOf = (scenario) => result.decisions.map((decision) => `${decision}: ${scenario.choices[decision]}`).join("\n");

/** @type {(name: string) => Objective | undefined} */
const objectiveOf = (name) => result.objectives.find((objective) => objective.metric === name);

/** @type {(name: string) => string} */
const labelOf = (name) => metricOf(name).label || name;

/** @type {(name: string) => boolean} */
const hasOwnLabel = (name) => !result.provenance.case || result.objectives.some((objective) => objective.metric === name && objective.label);

/**
 * The label outside a sentence. The header of a table's column stays as it is.
 * @type {(name: string) => string}
 */
const headingOf = (name) => (result.provenance.case ? capitalised(labelOf(name)) : labelOf(name));

/** @type {(name: string) => boolean} */
const isMoney = (name) => metricOf(name).unit === "money" || (result.currency !== "" && metricOf(name).unit === result.currency);

/** @type {(name: string) => string} */
const unitOf = (name) => metricOf(name).unit.replace(/^money\b/, () => result.currency).trim();

/** @type {(amount: number) => string} */
const inMoney = (amount) => `${formatted(amount, 4)} ${result.currency}`.trim();

/** @type {(name: string) => number | undefined} */
const targetOf = (name) => (objectiveOf(name) || { target: undefined }).target;

/** @type {(name: string) => Direction} */
const directionOf = (name) => (objectiveOf(name) || metricOf(name)).direction;

/** @param {string} name */
function goalOf(name) {
  if (targetOf(name) !== undefined) return `best at ${formatted(targetOf(name))}`;
  return { MINIMIZE: "less is better", MAXIMIZE: "more is better", DIRECTION_UNSPECIFIED: "" }[directionOf(name)];
}

/**
 * Such as "EUR, less is better".
 * @type {(name: string) => string}
 */
const unitAndGoal = (name) => [unitOf(name), goalOf(name)].filter(Boolean).join(", ");

/**
 * Of two values, the better has less of this. It is 0 for all values of a metric without a direction.
 * @param {string} name
 * @param {number} value
 */
function shortfall(name, value) {
  const target = targetOf(name);
  if (target !== undefined) return Math.abs(value - target);
  return { MINIMIZE: value, MAXIMIZE: -value, DIRECTION_UNSPECIFIED: 0 }[directionOf(name)];
}

/**
 * Such as "1,420 more" or "14 times less". Money is always a difference.
 * @param {string} name
 * @param {number} before
 * @param {number} after
 */
function changeInWords(name, before, after) {
  const way = after > before ? "more" : "less";
  const factor = Math.max(before, after) / Math.min(before, after);
  const difference = Math.abs(after - before);
  if (!isFinite(difference)) return way;

  // Small whole numbers are counts or levels, and level 2 is not twice level 1.
  const areSteps = [before, after].every((value) => Number.isInteger(value) && value <= 10);
  const hasRatio = !isMoney(name) && !areSteps && before > 0 && after > 0;
  if (hasRatio && factor >= 2) return `${formatted(factor, 2)} times ${way}`;
  // A difference such as 3.7e-5 tells nobody much.
  if (hasRatio && difference < 0.01) return `${formatted((100 * difference) / before, 2)}% ${way}`;
  return `${formatted(difference, 3)} ${way}`;
}

/** @type {(constraint: Constraint) => string} */
const limitText = (constraint) =>
  constraint.max !== undefined ? `at most ${formatted(constraint.max, 9)}` : `at least ${formatted(constraint.min, 9)}`;

/**
 * A sentence of the program's, with titles for the designs that it names in quotes.
 * @type {(text: string) => string}
 */
const withTitles = (text) => text.replace(/"([^"]*)"/g, (quoted, name) => (scenariosByName.has(name) ? `“${titleByName(name)}”` : quoted));

/**
 * The same with labels for its metrics. A metric in quotes is part of a line to type, and keeps its name.
 * @type {(text: string) => string}
 */
const inWords = (text) => withTitles(text.replace(/"[^"]*"|[\w-]+\.\w+(\[[^\]]*\])?/g, (word) => (metricsByName.has(word) ? labelOf(word) : word)));

/**
 * A metric's label. Its name, which a case file needs, shows under the pointer.
 * @type {(name: string) => HTMLElement}
 */
const labelled = (name) => html("span", { title: [name, metricOf(name).description].filter(Boolean).join(": ") }, headingOf(name));
