/** Keeps numbers in groups. All begin in one, and two stay together until something tells them apart. */
export class Partition {
  private readonly groups: Int32Array;
  private groupCount = 1;

  constructor(size: number) {
    this.groups = new Int32Array(size);
  }

  groupOf(member: number): number {
    return this.groups[member];
  }

  /** Parts these distinct members from all others, in time proportional to their number. */
  separate(members: Iterable<number>): void {
    const successors = new Map<number, number>();
    for (const member of members) {
      const group = this.groups[member];
      let successor = successors.get(group);
      if (successor === undefined) successors.set(group, (successor = this.groupCount++));
      this.groups[member] = successor;
    }
  }
}
