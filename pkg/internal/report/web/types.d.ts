// The JSON that the Go package writes, and the script's own shapes.

/** A text in pieces. Those at odd indexes are names: of genes, columns or levels. */
type Phrase = string[];
type Content = Node | string | false | undefined;
type Attributes = Record<string, string | number | false | undefined>;

interface Results {
  title: string;
  version: string;
  genes: number;
  samples: number;
  earlierMethod: boolean;
  settings: { name: string; value: string }[];
  warnings: string[];
  before: Spread[];
  after: Spread[];
  leftOut: { kind: string; name: string; reason: string }[];
  subsets: Subset[];
  findingThreshold: number;
  nearZero: number;
  families: { column?: string; pairs: number; findings: number }[];
  contexts: Context[];
  findings: Finding[];
  findingCount: number;
  stratumThreshold: number;
  stratumPairs: number;
  strata: Stratum[];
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

interface Context {
  name: string;
  isColumn?: boolean;
  links: number;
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
  zerosLeftOut?: number;
  indirect?: boolean;
  hasStratum?: boolean;
  p: number;
  q: number;
  others?: Group[];
  profile?: (Estimate & { at: number })[];
}

type Verdict = "vanishes" | "weakens" | "reverses" | "drowned";

/** A correlation with its 95% interval. */
interface Estimate {
  r: number;
  low: number;
  high: number;
}

interface Group extends Estimate {
  where: Phrase;
  level?: string;
  samples: number;
  points?: string;
  ranges?: Bounds[];
}

/** A group's part in its finding, which gives it its colour. */
type Role = "weak" | "strong" | "other";

/** An interval, with null for no bound. */
type Bounds = [number | null, number | null];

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

/** Tells whether a gene's name passes the filter. */
type Match = (gene: string) => boolean;

/** How a graph marks an edge. A finding counts for more than a stratum. */
type Standing = "finding" | "supported" | "unsupported" | "plain";

interface Column<Row> {
  title: string;
  help?: string;
  /** What the column sorts by. A column without any value is not shown. */
  value: (row: Row) => string | number | undefined;
  /** Set on numeric columns. */
  format?: (value: number, row: Row) => string;
  href?: (row: Row) => string | undefined;
}

interface Plot {
  svg: SVGElement;
  x: (value: number) => number;
  y: (value: number) => number;
}

/** A node's label, by its centre. */
interface Place {
  x: number;
  y: number;
  width: number;
}
