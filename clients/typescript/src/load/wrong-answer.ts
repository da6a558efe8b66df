/** The server answered, and the answer failed the client's own check. */
export class WrongAnswer extends Error {}

export function expect(holds: unknown, complaint: string): asserts holds {
  if (!holds) throw new WrongAnswer(complaint);
}
