// The JSON of the report of an analysis, and its script's own shapes.

interface Results {
  title: string;
  version: string;
  genes: number;
  samples: number;
  earlierMethod: boolean;
  settings: Setting[];
  warnings: string[];
  before: Spread[];
  after: Spread[];
  unusual: { sample: string; reasons: string[] }[];
  leftOut: Omissions[];
  /** Whether every gene of the input is in a subset or in leftOut. */
  listsEveryGene: boolean;
  methods?: Methods;
  isVersion?: boolean;
  subsets: Subset[];
  findingThreshold: number;
  nearZero: number;
  twinCorrelation: number;
  families: { kind: ContextKind; pairs: number; findings: number }[];
  contexts: Context[];
  findings: Finding[];
  findingCount: number;
  withCaveat: number;
  rewiring?: Rewiring;
  nextSteps: string[];
  stratumThreshold: number;
  stratumPairs: number;
  strata: Stratum[];
  changes?: Changes;
}

/** All that was left out for one reason. There may be fewer names than the count. */
interface Omissions {
  kind: string;
  reason: string;
  isUnasked?: boolean;
  isAbsent?: boolean;
  count: number;
  names: string[];
  symbols?: string[];
}

interface Changes {
  earlier: string;
  earlierReport: string;
  headline: string;
  differences: string[];
  limits: string[];
  findings: ChangeTable;
  edges: ChangeTable;
  rewiring: ChangeTable;
  /** Sums up the tests on the added samples, if there were any. */
  added?: string;
  statusNames: Record<Status, string>;
}

type Change = "new" | "kept" | "lost" | "not_tested";

/** The counts cover all rows, whether the page lists them or not. */
interface ChangeTable {
  counts: Partial<Record<Change, number>>;
  listed: ChangeRow[];
}

/** An edge has only the fields up to note. */
interface ChangeRow {
  subset: string;
  a: string;
  b: string;
  change: Change;
  inThis?: boolean;
  inEarlier?: boolean;
  note?: string;
  context?: string;
  /** Set only if it differs from context. */
  earlierContext?: string;
  kind: ContextKind;
  claim?: Phrase;
  rank?: number;
  earlierRank?: number;
  q?: number;
  earlierQ?: number;
  added?: Retest;
}

interface Spread {
  sample: string;
  quantiles: number[];
}

interface Subset {
  name: string;
  genes: string[];
  samples: number;
  score: number;
  plainScore: number;
  chains: number[];
  notes: string[];
  heldOut?: { resamples: number; log_likelihood: number; gain: number; deviation: number; wins: number };
  edges: Edge[];
  validatedStrata: number;
  findingCount: number;
  extraLinks: Pair[];
  extraLinkCount: number;
  networks?: Networks[];
  plainEdges?: [number, number][];
  /** The script fills in its place among all, and in a copy the finding whose link the reader came for. */
  index: number;
  marked?: Finding;
}

/** The plain edges in each group of a column. r has a byte for each: 128 + 100 r, or 0 if it was not measured. */
interface Networks {
  column: string;
  groups: { level: string; samples: number; r: string }[];
}

interface Pair {
  a: number;
  b: number;
  /** The rank of a finding on these genes. The page may not list that finding. */
  finding?: number;
}

interface Edge extends Pair {
  r: number;
  eligible?: boolean;
  posterior?: number;
  stability?: number;
  /** The index of its stratum, which the script fills in. */
  stratum?: number;
}

interface Rewiring {
  rewired: number;
  tested: number;
  contexts: RewiringContext[];
  focus: { summary: Phrase; rows: number[] }[];
  /** The significant rows that the page lists, of so many in all. */
  rows: Rewired[];
  count: number;
}

/** Its subsets and genes are the ranks of its leading rows. */
interface RewiringContext extends ContextKey {
  label: Phrase;
  about: Phrase[];
  counts: string;
  matters: boolean;
  subsetsLead: string;
  subsets: number[];
  genes: number[];
}

interface Rewired {
  rank: number;
  name: string;
  isSubset?: boolean;
  context: ContextKey;
  statement: Phrase;
  caveats?: Caveat[];
  doubts?: Phrase[];
  standsOut?: boolean;
  effect: number;
  p: number;
  q: number;
  pooled: number;
  groups: Phrase[];
  samples: number[];
  links: [label: string, first: number, second: number][];
}

interface Context extends ContextKey {
  links: number;
  withCaveat?: number;
  /** The index of the gene that leads this one's group of near twins, and their correlation. */
  twinOf?: number;
  twinR?: number;
}

interface Finding {
  rank: number;
  subset: number;
  context: number;
  a: string;
  b: string;
  given?: string[];
  claim: Phrase;
  verdict: Verdict;
  weak: Group;
  strong: Group;
  otherLevels?: number;
  explainedBy?: string[];
  /** The codes of its caveats, and a statement of each. */
  caveats?: Caveat[];
  doubts?: Phrase[];
  zerosLeftOut?: number;
  indirect?: boolean;
  hasStratum?: boolean;
  isNew?: boolean;
  p: number;
  q: number;
  others?: Group[];
  profile?: (Estimate & { at: number })[];
  measured?: Measured;
}

/** Both genes on the measured scale. Each group has two bytes a sample, which run over the genes' ranges. */
interface Measured {
  ranges: [number, number][];
  weak: string;
  strong: string;
}

type Caveat = "gene_off" | "depth" | "confounded" | "same_gene";

type Verdict = "vanishes" | "weakens" | "reverses" | "drowned";

interface Stratum {
  subset: number;
  edge: number;
  sentence: Phrase;
  condition: string;
  context: string[];
  neighbours: string[];
  samples: number;
  inside?: number;
  outside?: number;
  gain: number;
  p?: number;
  q?: number;
  supported: boolean;
  stability?: number;
  picture?: { inside: string | null; outside: string | null; profiles: Profile[] | null };
}

interface Profile {
  gene: string;
  among?: Phrase;
  samples: number;
  stratum: Bounds[];
  window: number;
  error: number;
  at: number[];
  r: number[];
}

/** How a graph marks an edge. A finding counts for more than a stratum. */
type Standing = "finding" | "supported" | "unsupported" | "plain";

/** A node's label, by its centre. */
interface Place {
  x: number;
  y: number;
  width: number;
}
