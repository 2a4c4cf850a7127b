import { readFileSync } from 'node:fs';
import { describeSystemError } from '../../dist/base/system-error.js';
import type { Instance, Rounding } from '../../dist/formats/benchmarks/instance.js';
import { readLiLim, readSartoriBuriol } from '../../dist/formats/benchmarks/pickup-delivery.js';
import { readVrplib } from '../../dist/formats/benchmarks/vrplib.js';
import { decodeText, type TextFile } from '../../dist/formats/text.js';
import { DEFAULT_MODEL_LIMITS } from '../../dist/models/model.js';
import { refusal } from '../refusal.js';

export function readText(path: string): TextFile {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw refusal(path, `cannot be read: ${describeSystemError(error)}`);
  }
  const file = decodeText(bytes, path);
  if (!file) throw refusal(path, 'is not text');
  return file;
}

export function readInstance(path: string, rounding: Rounding | undefined): Instance {
  const file = readText(path);
  const { maxVehicles } = DEFAULT_MODEL_LIMITS;
  if (/^\s*DIMENSION\s*:/im.test(file.text)) return readVrplib(file, rounding, maxVehicles);
  if (/^\s*SIZE\s*:/im.test(file.text)) return readSartoriBuriol(file, maxVehicles);
  if (/^\d/.test(file.lines()[0]?.text ?? '')) return readLiLim(file, rounding);
  throw refusal(path, 'is not in VRPLIB, Li and Lim, or Sartori and Buriol format');
}

/** Whether goods go from one customer to another. Such sets publish the vehicles and the distance apart. */
export function hasShipments({ orders, fleet }: Instance): boolean {
  return orders.some(({ pickup }) => pickup && pickup.node !== fleet[0].depot);
}
