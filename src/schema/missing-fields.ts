import type { Fault } from '../base/errors.js';
import { enumExpectation, type Field, type Layout, type Message } from './layout.js';
import { Trail } from './trail.js';

/** Absent `required` fields and unknown enum numbers, anywhere in the message. */
export function missingFields(layout: Layout, message: Message, path: string): Fault[] {
  const trail = new Trail(path);
  checkMessage(layout, message, trail);
  return trail.faults();
}

function checkMessage(layout: Layout, message: Message, trail: Trail): void {
  for (const field of layout.fields) {
    const hasInside = field.type === 'message' || field.type === 'enum';
    if (!hasInside && !field.required) continue;
    const value = message[field.name];
    if (value === undefined ? !field.required : !hasInside) continue;
    trail.enter(field.name, message);
    if (value === undefined) trail.report('is required');
    else if (field.repeated) checkList(field, value as unknown[], trail);
    else checkValue(field, value, trail);
    trail.leave();
  }
}

function checkList(field: Field, list: readonly unknown[], trail: Trail): void {
  for (let i = 0; i < list.length; i++) {
    trail.enter(i);
    checkValue(field, list[i], trail);
    trail.leave();
  }
}

function checkValue(field: Field, value: unknown, trail: Trail): void {
  if (field.message !== undefined) checkMessage(field.message, value as Message, trail);
  else if (!field.enumNames.has(value as number)) trail.report(enumExpectation(field), value);
}
