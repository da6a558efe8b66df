// Facts, conditions and numeric expressions, for goals, constraints and news.
import * as v1 from "../generated/index.planyard.v1";

/** A fact stands for the condition that it is true. */
export type ConditionInput = v1.Fact | v1.Condition;
export type ExpressionInput = number | v1.Expression;
/** The type of each variable, as in `{ "?p": "parcel" }`. */
export type Variables = Record<string, string | string[]>;

export function fact(predicate: string, ...args: string[]): v1.Fact {
  return { predicate, arguments: args };
}

export function toCondition(input: ConditionInput): v1.Condition {
  return "predicate" in input ? { fact: input } : input;
}

export function toVariables(variables: Variables): v1.Condition_Variable[] {
  return Object.entries(variables).map(([name, types]) => ({ name, types: [types].flat() }));
}

export function toExpression(input: ExpressionInput): v1.Expression {
  return typeof input === "number" ? { number: input } : input;
}

export function not(condition: ConditionInput): v1.Condition {
  return { negation: toCondition(condition) };
}

export function allOf(...conditions: ConditionInput[]): v1.Condition {
  return { allOf: { conditions: conditions.map(toCondition) } };
}

export function anyOf(...conditions: ConditionInput[]): v1.Condition {
  return { anyOf: { conditions: conditions.map(toCondition) } };
}

export function implies(premise: ConditionInput, conclusion: ConditionInput): v1.Condition {
  return { implication: { premise: toCondition(premise), conclusion: toCondition(conclusion) } };
}

export function exists(variables: Variables, condition: ConditionInput): v1.Condition {
  return { exists: { variables: toVariables(variables), condition: toCondition(condition) } };
}

export function forAll(variables: Variables, condition: ConditionInput): v1.Condition {
  return { forAll: { variables: toVariables(variables), condition: toCondition(condition) } };
}

/** Both names mean the same object. */
export function same(left: string, right: string): v1.Condition {
  return { equality: { left, right } };
}

const RELATIONS = {
  "<": v1.Condition_Comparison_Relation.LESS,
  "<=": v1.Condition_Comparison_Relation.AT_MOST,
  "=": v1.Condition_Comparison_Relation.EQUAL,
  ">=": v1.Condition_Comparison_Relation.AT_LEAST,
  ">": v1.Condition_Comparison_Relation.GREATER,
};

export function compare(
  left: ExpressionInput,
  relation: keyof typeof RELATIONS,
  right: ExpressionInput,
): v1.Condition {
  const sides = { left: toExpression(left), right: toExpression(right) };
  return { comparison: { ...sides, relation: RELATIONS[relation] } };
}

/** The value of one of the domain's functions. */
export function term(name: string, ...args: string[]): v1.Expression {
  return { term: { function: name, arguments: args } };
}

const OPERATORS = {
  "+": v1.Expression_Operation_Operator.ADD,
  "-": v1.Expression_Operation_Operator.SUBTRACT,
  "*": v1.Expression_Operation_Operator.MULTIPLY,
  "/": v1.Expression_Operation_Operator.DIVIDE,
};

/** From left to right. */
export function arithmetic(
  operator: keyof typeof OPERATORS,
  ...operands: ExpressionInput[]
): v1.Expression {
  return { operation: { operator: OPERATORS[operator], operands: operands.map(toExpression) } };
}
