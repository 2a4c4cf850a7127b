import { LAYOUTS } from '../gen/layouts.js';

export type MessageName = keyof typeof LAYOUTS;
export type IntegerType = 'int32' | 'uint32' | 'int64' | 'uint64';
export type FieldType = IntegerType | 'float' | 'double' | 'bool' | 'string' | 'enum' | 'message';

/** A message of any type, seen through its layout. */
export type Message = Record<string, unknown>;

/** A field as the descriptor declares it. A schema that uses a type not listed above fails to compile here. */
interface DeclaredField {
  readonly name: string;
  readonly number: number;
  readonly type: FieldType;
  readonly repeated: boolean;
  readonly required: boolean;
  readonly defaultValue?: number | boolean | string;
  readonly typeName?: MessageName;
  readonly enumValues?: readonly (readonly [string, number])[];
}

export interface Field extends Omit<DeclaredField, 'typeName' | 'enumValues'> {
  /** Set for a field that holds messages. */
  readonly message: Layout | undefined;
  /** Both are empty unless the field is an enum. */
  readonly enumNumbers: ReadonlyMap<string, number>;
  readonly enumNames: ReadonlyMap<number, string>;
}

/** The fields of one type of message. No type contains itself, so a walk that follows a layout has a bounded depth. */
export class Layout {
  readonly fields: readonly Field[];
  readonly byName: ReadonlyMap<string, Field>;
  readonly byNumber: (Field | undefined)[] = [];
  private readonly preset: readonly Field[];

  constructor(name: MessageName) {
    const declared: readonly DeclaredField[] = LAYOUTS[name];
    this.fields = declared.map(resolveField);
    this.byName = new Map(this.fields.map((field) => [field.name, field]));
    for (const field of this.fields) this.byNumber[field.number] = field;
    this.preset = this.fields.filter((field) => field.repeated || field.defaultValue !== undefined);
  }

  /** A message with empty lists and the declared defaults. Every reader starts from this. */
  create(): Message {
    const message: Message = {};
    for (const field of this.preset) message[field.name] = field.repeated ? [] : field.defaultValue;
    return message;
  }
}

const layouts = new Map<MessageName, Layout>();

export function layoutOf(name: MessageName): Layout {
  const layout = layouts.get(name) ?? new Layout(name);
  layouts.set(name, layout);
  return layout;
}

function resolveField(field: DeclaredField): Field {
  const { name, number, type, repeated, required, defaultValue, typeName, enumValues = [] } = field;
  return {
    name,
    number,
    type,
    repeated,
    required,
    defaultValue,
    message: typeName && layoutOf(typeName),
    enumNumbers: new Map(enumValues),
    enumNames: new Map(enumValues.map(([valueName, value]) => [value, valueName])),
  };
}

export function enumExpectation(field: Field): string {
  return `must be one of ${[...field.enumNumbers.keys()].join(', ')}`;
}
