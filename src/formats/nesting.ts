/** How deep JSON or text format may nest. A routing request needs 9 levels. */
export const DEFAULT_MAX_NESTING = 64;
