// Decides in one pass whether a ProtoJSON parser takes a payload, and collects every reason why not.

import { isList, isOpen, isRequired } from "../../proto/features.ts";
import type { Enum, Field, Message, NamedType, Scalar } from "../../proto/model.ts";
import { customValueName } from "../../proto/names.ts";
import { hasOwnJson, holdsNull, unwrap, wellKnownName } from "../../proto/well-known.ts";
import { show } from "../../text/words.ts";
import { type FaultWords, missingType } from "./faults.ts";
import { isRecord, type JsonRecord, keyIn, keysOf, type MessageValue, typeNameIn } from "./messages.ts";
import { type Check, type NumberText, type Parsed, ParseRun } from "./parse-run.ts";
import { expected, NUMBER, READERS } from "./scalars.ts";

/** Makes a check for each type when a payload first reaches it. */
export class Parser {
  private readonly words: FaultWords;
  private readonly checks = new Map<Scalar | NamedType, Check>();
  private run = new ParseRun();

  constructor(words: FaultWords) {
    this.words = words;
  }

  parse(payload: unknown, message: Message, numberText?: NumberText): Parsed {
    this.run = new ParseRun(payload, numberText);
    if (!this.checkFor(message)(payload)) this.run.drop();
    return this.run;
  }

  private checkFor(type: Scalar | NamedType): Check {
    let check = this.checks.get(type);
    if (!check) {
      check = this.newCheck(type);
      this.checks.set(type, check);
    }
    return check;
  }

  private newCheck(declared: Scalar | NamedType): Check {
    const type = unwrap(declared);
    if (typeof type === "string") return this.scalarCheck(type, type);
    if (type.kind === "enum") return this.enumCheck(type);
    const name = wellKnownName(type) ?? "";
    if (READERS.has(name)) return this.scalarCheck(type, name);
    const fits = name === "Value" ? () => true : name === "ListValue" ? Array.isArray : isRecord;
    const check = hasOwnJson(type) && name !== "Any" ? this.anyJson : this.objectCheck(type);
    return (value) => (fits(value) ? this.run.nested(check, value) : this.run.reject(expected(type)));
  }

  private scalarCheck(type: Scalar | Message, name: string): Check {
    const read = READERS.get(name);
    const reason = expected(type);
    const isWide = name.endsWith("64");
    return (value) => {
      const isRounded = isWide && typeof value === "number" && !Number.isSafeInteger(value);
      const plain = read?.(isRounded ? this.exactText(value) : value);
      return plain === undefined
        ? this.run.reject(reason)
        : Object.is(plain, value) || this.run.replace(plain);
    };
  }

  private exactText(value: number): string {
    const written = Number.isInteger(value) ? this.run.numberText?.(this.run.here()) : undefined;
    return written !== undefined && NUMBER.test(written) ? written : `${value}`;
  }

  private enumCheck(type: Enum): Check {
    const names = new Set<unknown>(type.values.map(({ name }) => name));
    const numbers = new Set<unknown>(type.values.map(({ number }) => number));
    const custom = new Map<unknown, string>(type.values.map((one) => [customValueName(one), one.name]));
    const takesAnyNumber = isOpen(type);
    return (value) => {
      if (names.has(value) || numbers.has(value) || (value === null && holdsNull(type))) return true;
      if (takesAnyNumber && typeof value === "number" && (value | 0) === value) return true;
      return custom.has(value)
        ? this.run.replace(custom.get(value))
        : this.run.reject(this.words.unknownValue(type, value));
    };
  }

  /** The content of a Value, a Struct or a ListValue. */
  private readonly anyJson: Check = (value) => {
    if (typeof value === "string") return this.checkFor("string")(value);
    if (typeof value === "number") return this.checkFor("double")(value);
    let isSound = true;
    for (const [key, inner] of typeof value === "object" ? Object.entries(value ?? {}) : []) {
      const check: Check = (item) => this.keyCheck("string", key) && this.run.nested(this.anyJson, item);
      isSound = this.run.at(key, check, inner) && isSound;
    }
    return isSound;
  };

  private objectCheck(message: Message): Check {
    if (wellKnownName(message) === "Any") return (json) => isRecord(json) && this.any(json);
    const members = new Map([...keysOf(message)].map(([key, field]) => [key, this.member(field, key)]));
    const required = message.fields.filter(isRequired);
    return (json) => {
      if (!isRecord(json)) return false;
      const { path } = this.run;
      let taken: Map<object, string> | undefined;
      for (const key in json) {
        const value = json[key];
        const member = members.get(key);
        path.push(key);
        if (member?.canClash(json)) taken ??= new Map();
        if (!member) this.unknownKey(message, key);
        else if (taken && this.clashes(member.field, key, value, taken)) this.run.replace(undefined);
        else if (!member.check(value)) this.run.drop();
        path.pop();
      }
      for (const field of required) this.require(field, { message, json });
      return true;
    };
  }

  private member(
    field: Field,
    key: string,
  ): { field: Field; check: Check; canClash(json: JsonRecord): boolean } {
    let made: Check | undefined;
    const check: Check = (value) => {
      made ??= this.fieldCheck(field);
      return made(value);
    };
    const otherKey = key === field.name ? field.jsonName : field.name;
    return {
      field,
      check,
      canClash: (json) => Boolean(field.oneof) || (otherKey !== key && otherKey in json),
    };
  }

  private unknownKey(message: Message, key: string): void {
    this.run.reject(this.words.unknownKey(message, key));
    this.run.replace(undefined);
  }

  /** `taken` has the keys that have set a field or a oneof of this object so far. */
  private clashes(field: Field, key: string, value: unknown, taken: Map<object, string>): boolean {
    const oneof = value !== null || holdsNull(field.type) ? field.oneof : undefined;
    const other = taken.get(field) ?? (oneof && taken.get(oneof));
    if (other === undefined) {
      taken.set(field, key);
      if (oneof) taken.set(oneof, key);
      return false;
    }
    const what = taken.has(field) ? "one field" : `both in oneof ${oneof?.name}`;
    this.run.reject({ reason: `${show(other)} and ${show(key)} are ${what}.`, isOnKey: true });
    this.run.dropped.push(this.run.here());
    return true;
  }

  private require(field: Field, owner: Omit<MessageValue, "path">): void {
    const key = keyIn(owner, field);
    if (key !== undefined && (owner.json[key] !== null || holdsNull(field.type))) return;
    const path = this.run.here(key ?? this.words.keyOf(field));
    this.run.reject({ path, reason: `The required field ${field.name} is not set.` });
    this.run.dropped.push(path);
  }

  private fieldCheck(field: Field): Check {
    const { type, mapKey } = field;
    const item = type ? this.checkFor(type) : this.missingCheck(field);
    if (!mapKey && !isList(field)) return holdsNull(type) ? item : (value) => value === null || item(value);
    return (value) => {
      // Runtimes differ on this null, which some take for an item.
      if (value === null) return this.run.replace(mapKey ? {} : []);
      if (mapKey)
        return isRecord(value) ? this.map(value, mapKey, item) : this.run.reject("Expected an object.");
      if (!Array.isArray(value)) return this.run.reject("Expected a list.");
      let isSound = true;
      for (let index = 0; index < value.length; index++)
        isSound = this.run.at(index, item, value[index]) && isSound;
      return isSound;
    };
  }

  /** The rules' descriptors have an empty message in place of such a type. */
  private missingCheck(field: Field): Check {
    const reason = missingType(field);
    return () => {
      this.run.gaps.push({ path: this.run.here(), reason });
      return this.run.replace({});
    };
  }

  private map(json: JsonRecord, keyType: Scalar, item: Check): boolean {
    const numbers = new Set<bigint>();
    let isSound = true;
    for (const key of Object.keys(json)) {
      this.run.path.push(key);
      isSound = this.keyCheck(keyType, key, numbers) && isSound;
      isSound = item(json[key]) && isSound;
      this.run.path.pop();
    }
    return isSound;
  }

  /** `numbers` has the integer keys so far, since one can be written with zeros in front. */
  private keyCheck(type: Scalar, key: string, numbers?: Set<bigint>): boolean {
    const reject = (reason: string) => this.run.reject({ reason, isOnKey: true });
    if (type === "string") return key.isWellFormed() || reject("Expected a key of valid Unicode.");
    if (type === "bool")
      return key === "true" || key === "false" || reject('Expected the key "true" or "false".');
    const form = /^(uint|fixed)/.test(type) ? /^\d+$/ : /^-?\d+$/;
    if (!form.test(key) || READERS.get(type)?.(key.replace(/\b0+\B/, "")) === undefined)
      return reject(`Expected a key that is a whole number within ${type}.`);
    if (numbers?.has(BigInt(key))) return reject("This key is here twice.");
    numbers?.add(BigInt(key));
    return true;
  }

  private any(json: JsonRecord): boolean {
    const { "@type": url, ...fields } = json;
    if (Object.keys(json).length === 0) return true;
    const rejectUrl = (reason: string) =>
      this.run.reject({ path: url === undefined ? this.run.here() : this.run.here("@type"), reason });
    if (typeof url !== "string" || !typeNameIn(url) || !url.isWellFormed())
      return rejectUrl('An Any needs an "@type" with the URL of its type.');
    const content = this.words.types.get(typeNameIn(url));
    if (content?.kind === "enum")
      return rejectUrl(`An Any holds a message, and ${content.fullName} is an enum.`);
    this.run.anys.push({ path: this.run.here(), content });
    if (!content) {
      this.run.gaps.push({ path: this.run.here(), ...this.words.unknownType(typeNameIn(url)) });
      return this.run.replace({ "@type": url });
    }
    if (hasOwnJson(content)) return this.wrappedContent(fields, content);
    // Go has printed an Empty inside an Any in this form.
    if (wellKnownName(content) === "Empty" && show(fields) === '{"value":{}}')
      return this.run.replace(undefined, "value");
    return this.checkFor(content)(fields);
  }

  private wrappedContent(json: JsonRecord, content: Message): boolean {
    const reason = `An Any holds a ${content.name} under the key "value", with no other beside "@type".`;
    const strays = Object.keys(json).filter((key) => key !== "value");
    for (const key of strays) this.run.reject({ path: this.run.here(key), reason, isOnKey: true });
    if ("value" in json)
      return this.run.at("value", this.checkFor(content), json.value) && strays.length === 0;
    return strays.length === 0 && this.run.reject({ path: this.run.here("value"), reason });
  }
}
