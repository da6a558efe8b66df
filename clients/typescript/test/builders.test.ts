// The server is the judge of whether a builder says what it means.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as planyard from "../src";
import { fact, Metric, Mode, not, Outcome, ProblemBuilder, ScheduleBuilder, v1 } from "../src";
import { example } from "./support/paths";
import { serve } from "./support/server";

const LAMPS = `(define (domain lamps) (:requirements :adl :numeric-fluents :constraints :preferences)
  (:types lamp) (:predicates (on ?l - lamp)) (:functions (watts ?l - lamp) (load))
  (:action light :parameters (?l - lamp) :precondition (not (on ?l))
    :effect (and (on ?l) (increase (load) (watts ?l)))))`;

const lamps = () =>
  new ProblemBuilder()
    .objects("lamp", ["hall", "porch"])
    .number("watts", ["hall"], 40)
    .number("watts", ["porch"], 60)
    .number("load", [], 0);
const [hall, porch] = [fact("on", "hall"), fact("on", "porch")];

test("conditions and expressions", async (t) => {
  const { allOf, anyOf, arithmetic, compare, exists, forAll, implies, same, term } = planyard;
  const client = await serve(t);
  const lit = async (problem: ProblemBuilder) => {
    const { plan } = await client.plan({ domain: LAMPS, problem, mode: Mode.OPTIMAL });
    return plan?.steps.flatMap((step) => step.arguments);
  };
  const [any, isOn] = [{ "?l": "lamp" }, fact("on", "?l")];
  assert.deepEqual(await lit(lamps().goal(allOf(anyOf(hall, porch), not(hall)))), ["porch"]);
  assert.equal((await lit(lamps().goal(forAll(any, isOn))))?.length, 2);
  assert.equal((await lit(lamps().goal(hall).goal(implies(hall, porch))))?.length, 2);
  const notHall = exists(any, allOf(isOn, not(same("?l", "hall"))));
  assert.deepEqual(await lit(lamps().goal(notHall)), ["porch"]);
  const doubled = arithmetic("*", term("load"), 2);
  assert.deepEqual(await lit(lamps().goal(compare(doubled, "=", 80))), ["hall"]);
  assert.deepEqual(await lit(lamps().goal(compare(doubled, ">", 80))), ["porch"]);
  assert.deepEqual(await lit(lamps().goal(anyOf(porch, hall)).minimize(term("load"))), ["hall"]);
  const soft = lamps().softGoal("hall", hall, 5).softGoal("porch", porch, 0.5);
  assert.deepEqual(await lit(soft.minimize(Metric.PLAN_LENGTH)), ["hall"]);
  const ordered = lamps().constraint(v1.Constraint_Kind.SOMETIME_BEFORE, hall, { other: porch });
  assert.deepEqual(await lit(ordered.goal("on", "hall")), ["porch", "hall"]);
});

test("timed effects", async (t) => {
  const client = await serve(t);
  const problem = new ProblemBuilder()
    .objects("truck", ["van"])
    .objects("parcel", ["milk"])
    .objects("place", ["dairy"])
    .fact("truck-at", "van", "dairy")
    .fact("in", "milk", "van")
    .number("room", ["van"], 0)
    .number("size", ["milk"], 1)
    .at(90, { add: fact("open", "dairy") })
    .goal("parcel-at", "milk", "dairy");
  const { plan } = await client.plan({ domain: example("fuel-delivery/domain.pddl"), problem });
  assert.equal(Math.round(plan?.makespan ?? 0), 95);
});

test("task networks", async (t) => {
  const client = await serve(t);
  const domain = `(define (domain chores) (:requirements :hierarchy :typing) (:types room)
    (:predicates (dirty ?r - room)) (:action sweep :parameters (?r - room)))`;
  const rooms = () => new ProblemBuilder().objects("room", ["a", "b"]).fact("dirty", "b");
  const swept = async (problem: ProblemBuilder) =>
    (await client.plan({ domain, problem })).plan?.steps.flatMap((step) => step.arguments);
  const both = () => rooms().task("sweep", "b").task("sweep", "a");
  assert.deepEqual(await swept(both().tasksInOrder()), ["b", "a"]);
  assert.deepEqual(await swept(both().taskBefore(1, 0)), ["a", "b"]);
  const chosen = rooms().taskVariables({ "?r": "room" }, fact("dirty", "?r")).task("sweep", "?r");
  assert.deepEqual(await swept(chosen), ["b"]);
});

test("uncertainty", async (t) => {
  const client = await serve(t);
  const domain = `(define (domain look) (:types lamp) (:predicates (on ?l - lamp))
    (:action look :parameters (?l - lamp) :observe (on ?l)))`;
  const looks = async (problem: ProblemBuilder) => {
    problem.objects("lamp", ["hall", "porch"]).knowWhether("on", "hall").knowWhether("on", "porch");
    const { outcome, plan } = await client.contingentPlan({ domain, problem, minimizeCost: true });
    assert.equal(outcome, Outcome.SOLVED);
    return new Set(plan?.nodes.flatMap((node) => node.action?.arguments ?? [])).size;
  };
  assert.equal(await looks(new ProblemBuilder().unknown("on", "porch")), 1);
  assert.equal(await looks(new ProblemBuilder().exactlyOneOf(hall, porch)), 1);
  assert.equal(await looks(new ProblemBuilder().atLeastOneOf(hall, porch)), 2);
});

test("goals of actors", async (t) => {
  const client = await serve(t);
  const problem = lamps().actorGoal("porch", porch);
  const { plan } = await client.plan({ domain: LAMPS, problem, actorTypes: ["lamp"] });
  assert.ok(plan?.steps.some((step) => step.actor === "porch"));
});

test("schedules with modes, stock, relations and dates", async (t) => {
  const client = await serve(t);
  const minute = (count: number) => new Date(Date.UTC(2030, 0, 1, 6, count));
  const problem = new ScheduleBuilder()
    .timeScale(minute(0), 60_000)
    .resource("crew", { capacity: 2 })
    .consumable("pallets", 0)
    .job("in", [{ name: "unload", duration: 10, produces: { pallets: 2 } }], {
      releaseAt: minute(5),
    })
    .activity("pack", {
      consumes: ["pallets"],
      modes: [
        { name: "alone", duration: 8, demands: ["crew"] },
        { name: "pair", duration: 4, demands: { crew: 2 }, cost: 100 },
      ],
    })
    .activity("seal", { duration: 1 })
    .activity("sign", { duration: 2 })
    .relation("pack", v1.IntervalRelation_Kind.MEETS, "seal")
    .precedence("seal", "sign", { minLag: 3 })
    .minimize({ makespan: 1, modeCost: 1 })
    .hint([{ name: "nothing", start: 0 }]);
  const answer = await client.schedule({ problem });
  assert.equal(answer.makespan, 5 + 10 + 8 + 1 + 3 + 2);
  const pack = answer.activities.find(({ name }) => name === "pack");
  assert.deepEqual([pack?.modeName, pack?.startAt], ["alone", minute(15)]);
  assert.match(answer.warnings[0]?.message ?? "", /nothing/);
});

test("what was built does not change with its builder", () => {
  const builder = new ProblemBuilder().objects("lamp", "hall");
  const built = builder.build();
  builder.objects("lamp", new Set(["porch"]));
  assert.deepEqual(built.objects, [{ name: "hall", types: ["lamp"] }]);
  assert.equal(builder.build().objects.length, 2);
});
