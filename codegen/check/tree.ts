import type { Comment, Token } from '../front/lexer.js';
import type { TopLevel } from '../front/syntax.js';
import type { Expression } from '../ir/nodes.js';
import type { BinaryOperator, UnaryOperator } from '../ir/operators.js';
import type { PrecisionQualifier, Signature, Storage, Type } from '../ir/types.js';
import type { Builtin } from '../lower/builtins/builtin.js';

// The checked tree: names are resolved, and every expression has a type.

export interface VariableSymbol {
  kind: 'variable';
  name: string;
  /** Its name where it is declared. */
  at: Token;
  type: Type;
  /** Unset for a bool or a struct. */
  precision?: PrecisionQualifier;
  /** Set if it is outside every function, and its value is not fixed by the source. */
  storage?: Storage;
  /** Set if it is outside every function: its place among those that are, and the comments above it. */
  declared?: { order: number; comments: Comment[]; block?: string; isBlock?: boolean; location?: number };
  /** Whether it is an input of a fragment shader. */
  isVarying?: boolean;
  /** Why it cannot be assigned, if it cannot. */
  readOnly?: string;
  /** How many places assign it, besides its declaration. */
  writes: number;
  /** Set for the counter of a loop that only counts: the values that its body sees. */
  counts?: number[];
  /** Set if it is a constant expression: its value in 32 bits. */
  constantValue?: Expression[];
  /** Set if, besides, nothing was rounded on the way, so that the value can stand in for it everywhere. */
  exactValue?: Expression[];
  /** Set for a global with an initializer: that, which inexact globals it needs, and its size in scalar steps. */
  global?: { initializer: Checked; needs: Set<VariableSymbol>; order: number; steps: number };
}

export interface Reason {
  at: Token;
  reason: string;
}

export interface FunctionSymbol {
  at: Token;
  signature: Signature;
  /** Its prototypes and its definition. */
  declarations: TopLevel[];
  /** Each with the place of its first call. */
  callees: Map<FunctionSymbol, Token>;
  defined: boolean;
  /** The variables outside it that its own body names, and those that their initializers need. */
  uses: Set<VariableSymbol>;
  /** Those of them that its own body assigns. */
  assigns: Set<VariableSymbol>;
  /** Whether a call may assign any, itself or through its callees. */
  hasEffects: boolean;
  /** The variables with a `storage` that it and its callees use, in the order declared, and whether they assign each. */
  state: Map<VariableSymbol, boolean>;
  /** Incomplete if it has no twin. */
  definition?: { parameters: VariableSymbol[]; body: CheckedStatement[] };
  /** Why it has no twin. */
  obstacle?: Reason;
  /** Why it can run only in a fragment shader. */
  fragmentOnly?: Reason;
  /** Why it has no twin of its own, and runs only as a part of `main`. */
  mainOnly?: Reason;
  /** Whether it or a callee has a loop that does more than count, and so may not end. */
  hasOpenLoop?: boolean;
  /** Whether its own body calls `dFdx`, `dFdy` or `fwidth`. */
  takesDerivatives?: boolean;
  /** For a fragment shader's `main`, all the inputs that it could read. */
  possibleInputs?: string[];
}

export type CheckedNode =
  | { kind: 'literal'; value: number }
  | { kind: 'variable'; symbol: VariableSymbol }
  | { kind: 'construct'; args: Checked[] }
  /** A swizzle, a field or a constant index: the scalars of `base` that it picks. */
  | { kind: 'part'; base: Checked; slots: number[] | { first: number }; index?: Checked }
  | { kind: 'index'; base: Checked; index: Checked }
  | { kind: 'unary'; operator: UnaryOperator; operand: Checked }
  | { kind: 'binary'; operator: BinaryOperator; left: Checked; right: Checked }
  /** Also `++` and `--`, which as postfix give the old value. */
  | { kind: 'assign'; operator?: BinaryOperator; target: Checked; value: Checked; givesOld: boolean }
  | { kind: 'ternary'; condition: Checked; whenTrue: Checked; whenFalse: Checked }
  | { kind: 'sequence'; parts: Checked[] }
  | { kind: 'builtin'; builtin: Builtin; args: Checked[] }
  | { kind: 'call'; callee: FunctionSymbol; args: Checked[] };

export type Checked = CheckedNode & {
  type: Type;
  at: Token;
  /** Of the operation, and of its result unless that is a bool. Unset where nothing gives it one, as for a literal. */
  precision?: PrecisionQualifier;
  /** Whether GLSL counts it as a constant expression. */
  isConstant: boolean;
  /** Whether it assigns anything. */
  hasEffects: boolean;
};

export interface CheckedLoop {
  kind: 'loop';
  at: Token;
  /** Runs before each test, for a condition that declares a variable. */
  beforeTest: CheckedStatement[];
  condition?: Checked;
  step?: Checked;
  testsLast: boolean;
  body: CheckedStatement[];
  /** Set if the loop only counts through a few known values. */
  counter?: { symbol: VariableSymbol; values: Expression[] };
}

export interface CheckedArm {
  values: Expression[];
  isDefault: boolean;
  body: CheckedStatement[];
}

export type CheckedStatement =
  /** A variable of a switch is declared before the switch, and `isAgain` in its arm. */
  | { kind: 'declare'; symbol: VariableSymbol; initializer?: Checked; isAgain?: boolean }
  | { kind: 'expression'; expression: Checked }
  | { kind: 'if'; condition: Checked; whenTrue: CheckedStatement[]; whenFalse: CheckedStatement[] }
  | CheckedLoop
  | { kind: 'switch'; selector: Checked; arms: CheckedArm[] }
  | { kind: 'break' | 'continue' | 'discard'; at: Token }
  | { kind: 'return'; at: Token; value?: Checked; precision?: PrecisionQualifier };
