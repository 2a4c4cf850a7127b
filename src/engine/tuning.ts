export function T(name: string, fallback: number): number {
  return Number(process.env[name] ?? fallback);
}
