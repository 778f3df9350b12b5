import { groupBy } from "../../../group-by.ts";
import { KIND } from "../../../json-schema/summary.ts";
import type { FieldShape } from "../../shapes/shape.ts";
import type { Shaper } from "../../shapes/shaper.ts";
import { snakeCase } from "../../words.ts";
import type { OldField, OldMessage, OldType } from "../table.ts";
import { areAlike, overlap, Pairing, unnumbered } from "./pairing.ts";
import { mayBeAnother } from "./same-names.ts";
import { MAP_OF_OTHER_KEYS, oldTraits, schemaTraits, type Traits, tagsDiffer, tagText } from "./traits.ts";

const OF_A_KIND = /^(string|integer|number|bool|list)_value$/;
const NAMELESS = "object_value";

/** A member that stands for an object, with what tells it from the others. */
interface Branch<Member> extends Traits {
  member: Member;
  /** The types of the previous .proto that its `$ref` may lead to. Absent from an inline branch. */
  targets?: readonly OldType[];
}
interface NewBranch extends Branch<FieldShape> {
  old?: OldBranch;
  /** The types that have the name of its `$ref`, but may have been made for another schema. */
  ruledOut: readonly unknown[];
  isGuess?: boolean;
}
type OldBranch = Branch<OldField>;

/** Finds each member of a oneof in the previous .proto: by its kind, or by its `$ref`, tag, title or fields. */
export function matchMembers(members: readonly FieldShape[], message: OldMessage, shaper: Shaper): void {
  const oldMembers = message.fields.filter(({ oneof }) => oneof);
  const isObject = ({ summary }: FieldShape) => summary.kinds === KIND.object;
  const wasObject = (field: OldField) =>
    !OF_A_KIND.test(unnumbered(field.name)) || referenceOf(field) !== undefined;
  new Pairing(
    members.filter((member) => !isObject(member)),
    oldMembers.filter((field) => !wasObject(field)),
  ).by(
    ({ name }) => [name],
    ({ name }) => unnumbered(name),
  );
  const news = members.filter(isObject).map((member) => newBranch(member, shaper));
  const pairing = new Pairing(news, oldMembers.filter(wasObject).map(oldBranch));
  matchBranches(pairing);
  for (const { member, old } of news) member.old = old?.member;
  for (const { member, old, isGuess } of news) {
    if (!old || !isGuess) continue;
    const text = `Schemas of one name look alike here, so only their order says which of them ${message.name}.${old.member.name} stood for. A description on each would tell them apart.`;
    shaper.conversion.note("name-kept", text, member.place);
  }
  warnOfUnmatched(pairing, message, shaper);
}

function warnOfUnmatched(
  { news, olds }: Pairing<NewBranch, OldBranch>,
  message: OldMessage,
  shaper: Shaper,
): void {
  const lost = [...olds].map(({ member }) => member);
  for (const { member, ruledOut } of lost.length > 0 ? news : []) {
    const advice = lost.some(({ type }) => ruledOut.includes(type))
      ? " If it is one of them, make its schema's description the comment of that message in the previous .proto."
      : "";
    const text = `A branch of this union cannot be told to be any that ${message.name} had (${lost.map(({ name }) => name).join(", ")}), so it gets a new number.${advice}`;
    shaper.conversion.warn("number-changed", text, member.place);
  }
}

/** A member that stands for a `$ref` is called after its type. */
function referenceOf({ name, type }: OldField): OldType | undefined {
  if (typeof type !== "object" || type.kind === "enum" || type.parent || !type.file) return undefined;
  // Inline types move to the top when they are shared or too deep.
  const isList = type.fields.some((field) => field.name === "values" || field.name === "item_1");
  if (unnumbered(name) === (isList ? "list_value" : NAMELESS)) return undefined;
  const bare = (text: string) => text.replace(/[_\d]+$/, "");
  return bare(snakeCase(type.name, "member")) === bare(name) ? type : undefined;
}

function newBranch(member: FieldShape, shaper: Shaper): NewBranch {
  const { conversion, oldTypes } = shaper;
  const { object } = member.summary;
  const owner = shaper.ownerOf(object);
  const traits = schemaTraits(object, conversion.summaries);
  if (!owner) return { member, ruledOut: [], ...traits };
  const { types, isGuess } = oldTypes.candidates(owner);
  const targets = types.filter((type) => !mayBeAnother(owner, type, conversion));
  const ruledOut = oldTypes.ofName(owner).filter((type) => !targets.includes(type));
  return { member, targets, ruledOut, isGuess, ...traits };
}

function oldBranch(member: OldField): OldBranch {
  const target = referenceOf(member);
  return { member, targets: target && [target], ...oldTraits(member.type) };
}

function matchBranches(pairing: Pairing<NewBranch, OldBranch>): void {
  const [news, olds] = [[...pairing.news], [...pairing.olds]];
  const isLone = news.length === 1 && olds.length === 1;
  pairing
    .by(
      ({ targets }) => (targets?.length === 1 ? targets : []),
      ({ member }) => member.type,
    )
    .by((branch) => [tagText(branch)], tagText);
  const byName = groupBy([...pairing.olds], ({ member }) => unnumbered(member.name));
  for (const [name, [branch, second]] of groupBy([...pairing.news], titleOf)) {
    const [old, otherOld] = byName.get(name) ?? [];
    const isTelling = name !== NAMELESS || isLone;
    if (branch && old && !second && !otherOld && isTelling && !isRuledOut(branch, old))
      pairing.pair(branch, old);
  }
  matchByFields(pairing);
  if (news.length === olds.length) matchByPosition(news, olds, pairing);
}

/** A message does not show all of its schema. So in a union where nothing moved, an inline branch with the same fields is the same. */
function matchByPosition(
  news: readonly NewBranch[],
  olds: readonly OldBranch[],
  pairing: Pairing<NewBranch, OldBranch>,
): void {
  const fieldNames = ({ keys }: Traits) =>
    new Set(
      [...keys]
        .map((key) => unnumbered(snakeCase(key, "field")))
        .filter((name) => !MAP_OF_OTHER_KEYS.test(name)),
    );
  const isInPlace = (branch: NewBranch, old: OldBranch | undefined) => {
    if (branch.old || !old) return branch.old === old;
    if (branch.targets || old.targets || tagsDiffer(branch, old)) return false;
    return overlap(fieldNames(branch), fieldNames(old)) === 1;
  };
  if (!news.every((branch, position) => isInPlace(branch, olds[position]))) return;
  for (const [position, branch] of news.entries()) if (olds[position]) pairing.pair(branch, olds[position]);
}

const titleOf = ({ member, targets }: NewBranch) =>
  unnumbered(!targets && member.title ? snakeCase(member.title, "member") : member.name);

const isRuledOut = (branch: NewBranch, old: OldBranch) =>
  tagsDiffer(branch, old) || branch.ruledOut.includes(old.member.type);

/** Pairs those that are each other's closest. Branches that nothing tells apart go together, if none came or went. */
function matchByFields(pairing: Pairing<NewBranch, OldBranch>): void {
  const groupsOf = <One extends Branch<unknown>>(branches: Set<One>) => [
    ...groupBy([...branches], ({ keys, details, tags, targets }) =>
      JSON.stringify([[...keys].sort(), [...details].sort(), [...tags].sort(), targets === undefined]),
    ).values(),
  ];
  const oldGroups = groupsOf(pairing.olds);
  const candidates = groupsOf(pairing.news)
    .flatMap((news) => oldGroups.map((olds) => ({ news, olds, score: closeness(news[0], olds[0]) })))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
  const settled = new Set<unknown>();
  for (const equals of groupBy(candidates, ({ score }) => score).values()) {
    const open = equals.filter(({ news, olds }) => !settled.has(news) && !settled.has(olds));
    const wishes = groupBy(
      open.flatMap(({ news, olds }) => [news, olds]),
      (group) => group,
    );
    for (const { news, olds } of open) {
      settled.add(news).add(olds);
      if (wishes.get(news)?.length !== 1 || wishes.get(olds)?.length !== 1 || news.length !== olds.length)
        continue;
      for (const [position, branch] of news.entries())
        if (olds[position]) pairing.pair(branch, olds[position]);
    }
  }
}

function closeness(branch: NewBranch | undefined, old: OldBranch | undefined): number {
  if (!branch || !old || isRuledOut(branch, old) || !areAlike(branch.keys, old.keys)) return 0;
  // Two named schemas are two things, however alike they look.
  if (old.targets?.some((target) => !branch.targets?.includes(target))) return 0;
  return 2 * overlap(branch.keys, old.keys) + overlap(branch.details, old.details);
}
