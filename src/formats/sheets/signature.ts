/** What a workbook is packed in: an .xlsx in a zip archive; an .xls, or any with a password, in a compound file. */
export function containerOf(bytes: Uint8Array): 'zip' | 'compound' | undefined {
  const signature = Buffer.from(bytes.subarray(0, 4)).toString('hex');
  if (signature === '504b0304' || signature === '504b0506') return 'zip';
  return signature === 'd0cf11e0' ? 'compound' : undefined;
}

/** Whether a file is a sheet, as far as can be told without loading a reader. */
export function isSheetFile(bytes: Uint8Array, name: string): boolean {
  return containerOf(bytes) !== undefined || /\.(csv|tsv|xlsx?)$/i.test(name);
}
