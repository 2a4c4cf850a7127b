const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/** Other text names nothing, and is kept from the database, which refuses some characters. */
export function isId(text: string): boolean {
  return UUID.test(text);
}
