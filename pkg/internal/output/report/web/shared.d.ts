// The shapes that the scripts of both reports use.

/** A text in pieces. Those at odd indexes are names: of genes, columns or levels. */
type Phrase = string[];
type Content = Node | string | false | undefined;
type Attributes = Record<string, string | number | false | undefined>;

type ContextKind = "gene" | "column" | "programme";

interface ContextKey {
  name: string;
  kind: ContextKind;
}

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
  subjects?: number;
  /** The interval that does not allow for selection, if that is another. */
  usual?: [number, number];
  points?: string;
  ranges?: Bounds[];
}

/** A group's part in its finding, which gives it its colour. */
type Role = "weak" | "strong" | "other";

/** An interval, with null for no bound. */
type Bounds = [number | null, number | null];

/** Tells whether a gene's name passes the filter. */
type Match = (gene: string) => boolean;

interface Column<Row> {
  title: string;
  help?: string;
  /** What the column sorts by. A column without any value is not shown. */
  value: (row: Row) => string | number | undefined;
  /** Set on numeric columns. */
  format?: (value: number, row: Row) => string;
  href?: (row: Row) => string | undefined;
  /** Says that the value is a gene's label, in all rows or in some. */
  isGene?: true | ((row: Row) => boolean);
  /** More columns for the saved file, with what format shows besides the value. */
  details?: Column<Row>[];
}

interface Plot {
  svg: SVGElement;
  x: (value: number) => number;
  y: (value: number) => number;
}

interface Setting {
  name: string;
  value: string;
}

/** A group with its colour and its name in a picture. */
interface ShownGroup {
  group: Group;
  role: Role;
  label: string;
}

/** Makes the view that the parts of the address's fragment name. */
type Router = (parts: string[], match: Match, filtered: boolean) => [tab: string, content: Content[]];

type Status = "replicated" | "same_sign" | "opposite_sign" | "not_testable";

/** The test of a finding or a stratum on other samples. It has either a reason, or p and q. */
interface Retest {
  status: Status;
  reason?: string;
  fallback?: string;
  p?: number;
  q?: number;
}

interface Methods {
  paragraph: Phrase;
  references: string[];
}
