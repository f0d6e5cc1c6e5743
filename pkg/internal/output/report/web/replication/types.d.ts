// The JSON of the report of a replication, and its script's own shapes.

interface Replication {
  version: string;
  cohorts: [Cohort, Cohort];
  warnings: string[];
  caveats: string[];
  threshold: number;
  statusNames: Record<Status, string>;
  findings: ResultTable;
  strata: ResultTable;
  /** The summary and the count cover all rows, whether the page lists them or not. */
  rewiring?: { summary: string; count: number; obstacles: Obstacle[]; listed: RewiredResult[] };
  methods?: Methods;
}

/** A cause for which so many results could not be tested. */
interface Obstacle {
  cause: string;
  count: number;
  example?: string;
}

interface RewiredResult extends Retest {
  name: string;
  isSubset?: boolean;
  context: ContextKey;
  caveats?: string[];
  first: number;
  second?: number;
}

interface Cohort {
  title: string;
  samples: number;
  settings: Setting[];
}

/** The summary and the counts cover all results, whether the page lists them or not. */
interface ResultTable {
  summary: string;
  counts: Record<Status, number>;
  withFallback: number;
  obstacles: Obstacle[];
  listed: Result[];
  unlisted: Partial<Record<Status, Effects[]>>;
}

/** The findings or the strata. Their two words also name their views in the address's fragment. */
interface Kind extends ResultTable {
  title: string;
  one: string;
  many: string;
  total: number;
}

interface Result extends Retest {
  rank: number;
  isStratum?: boolean;
  subset: string;
  a: string;
  b: string;
  given?: string[];
  context: string;
  contextGenes?: string[];
  claim: Phrase;
  /** In the order of the cohorts, with null for one that did not measure the link. */
  outcomes: [Outcome | null, Outcome | null];
  /** The result as the first cohort reported it, if the test did without some neighbours. */
  asFound?: { claim: Phrase; given: string[]; outcome: Outcome | null };
}

interface Outcome {
  weak: Group;
  strong: Group;
  effect: number;
  zerosLeftOut?: number;
}

/** An effect in the first cohort and in the second. */
type Effects = [number, number];
