// The JSON that results.go and picture.go write, and the script's own shapes.

/** A text in pieces. Those at odd indexes are gene names. */
type Phrase = string[];
type Content = Node | string | false | undefined;
type Attributes = Record<string, string | number | false | undefined>;

interface Results {
  title: string;
  version: string;
  genes: number;
  samples: number;
  pairs: number;
  threshold: number;
  settings: { name: string; value: string }[];
  warnings: string[];
  before: Spread[];
  after: Spread[];
  leftOut: { kind: string; name: string; reason: string }[];
  subsets: Subset[];
  findings: Finding[];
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
}

interface Edge {
  a: number;
  b: number;
  r: number;
  eligible?: boolean;
  posterior?: number;
  stability?: number;
  /** The index of its finding, which the script fills in. */
  finding?: number;
}

interface Finding {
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
  stratum: [number | null, number | null][];
  window: number;
  error: number;
  at: number[];
  r: number[];
}

/** Tells whether a gene's name passes the filter. */
type Match = (gene: string) => boolean;

interface Column<Row> {
  title: string;
  help?: string;
  /** What the column sorts by. A column without any value is not shown. */
  value: (row: Row) => string | number | undefined;
  /** Set on numeric columns. */
  format?: (value: number) => string;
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
