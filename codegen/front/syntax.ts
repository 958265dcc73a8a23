import type { BinaryOperator, UnaryOperator } from '../ir/operators.js';
import type { Parameter, PrecisionQualifier, ScalarKind } from '../ir/types.js';
import type { Token } from './lexer.js';

/** The brackets of an array type. `[]` has no length. */
export interface SyntaxBrackets {
  at: Token;
  length?: SyntaxExpression;
}

/** `at` is the name, or the operator. */
export type SyntaxExpression = { at: Token } & (
  | { kind: 'literal'; scalar: ScalarKind; value: number }
  | { kind: 'name' }
  | { kind: 'call'; brackets?: SyntaxBrackets; args: SyntaxExpression[] }
  | { kind: 'member'; base: SyntaxExpression }
  | { kind: 'length'; base: SyntaxExpression }
  | { kind: 'index'; base: SyntaxExpression; index: SyntaxExpression }
  | { kind: 'unary'; operator: UnaryOperator; operand: SyntaxExpression }
  | { kind: 'increment'; operator: '+' | '-'; postfix: boolean; target: SyntaxExpression }
  | { kind: 'binary'; operator: BinaryOperator; left: SyntaxExpression; right: SyntaxExpression }
  | { kind: 'assign'; operator?: BinaryOperator; target: SyntaxExpression; value: SyntaxExpression }
  | { kind: 'ternary'; condition: SyntaxExpression; whenTrue: SyntaxExpression; whenFalse: SyntaxExpression }
  | { kind: 'sequence'; parts: SyntaxExpression[] }
);

export interface SyntaxType {
  /** The type's name, or `struct` for a struct with none. */
  at: Token;
  /** Present where the struct is defined. */
  members?: SyntaxVariables[];
  brackets?: SyntaxBrackets;
  /** As written, or by default. Unset for a type that takes none. */
  precision?: PrecisionQualifier;
}

export interface SyntaxDeclarator {
  at: Token;
  brackets?: SyntaxBrackets;
  initializer?: SyntaxExpression;
}

export interface SyntaxVariables {
  kind: 'variables';
  /** All but precision, which is the type's. */
  qualifiers: Token[];
  type: SyntaxType;
  declarators: SyntaxDeclarator[];
}

export type SyntaxCondition = SyntaxExpression | SyntaxVariables;

export type SyntaxStatement =
  | SyntaxVariables
  | { kind: 'expression'; expression: SyntaxExpression }
  | { kind: 'block'; body: SyntaxStatement[] }
  | { kind: 'if'; condition: SyntaxExpression; whenTrue: SyntaxStatement[]; whenFalse: SyntaxStatement[] }
  | {
      kind: 'loop';
      at: Token;
      start?: SyntaxStatement;
      condition?: SyntaxCondition;
      step?: SyntaxExpression;
      testsLast: boolean;
      body: SyntaxStatement[];
    }
  | { kind: 'switch'; selector: SyntaxExpression; body: SyntaxStatement[] }
  /** `default` has no value. */
  | { kind: 'case'; at: Token; value?: SyntaxExpression }
  | { kind: 'break' | 'continue' | 'discard'; at: Token }
  | { kind: 'return'; at: Token; value?: SyntaxExpression };

export interface SyntaxParameter {
  name?: Token;
  type: SyntaxType;
  brackets?: SyntaxBrackets;
  direction: Parameter['direction'];
  readOnly: boolean;
}

export interface SyntaxFunction {
  kind: 'function';
  at: Token;
  returns: SyntaxType;
  parameters: SyntaxParameter[];
  /** Left out in a prototype. */
  body?: SyntaxStatement[];
}

export interface SyntaxBlock {
  kind: 'uniformBlock';
  at: Token;
  members: SyntaxVariables[];
  /** Left out if the members are in scope by their own names. */
  instance?: SyntaxDeclarator;
  /** The names that it brings into scope. */
  names: Token[];
}

export interface TopLevel {
  declaration: SyntaxFunction | SyntaxVariables | SyntaxBlock;
  tokens: Token[];
  /** The type names in it that take a precision and have none. */
  withoutPrecision: Token[];
  /** The precision statements between the declaration before it and this one. */
  precisionStatements: Token[];
}
