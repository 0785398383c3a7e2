// Reads the entities of a file that web-ifc has opened.
import type { IfcAPI } from 'web-ifc';

/** An entity as web-ifc gives it: each attribute is null, a `{ value }`, or a list. */
export type Entity = Record<string, unknown>;

export function valueOf(attribute: unknown): unknown {
  return typeof attribute === 'object' && attribute && 'value' in attribute ? attribute.value : attribute;
}

export function listOf(attribute: unknown): unknown[] {
  const list = valueOf(attribute);
  return Array.isArray(list) ? list : [];
}

export function numbersOf(attribute: unknown): number[] {
  return listOf(attribute).map((item) => Number(valueOf(item)));
}

export class IfcFile {
  readonly api: IfcAPI;
  readonly id: number;

  constructor(api: IfcAPI, id: number) {
    this.api = api;
    this.id = id;
  }

  /** Of a type, and of those derived from it. */
  idsOf(type: string): number[] {
    const ids = this.api.GetLineIDsWithType(this.id, this.api.GetTypeCodeFromName(type), true);
    return Array.from({ length: ids.size() }, (_, index) => ids.get(index));
  }

  entity(reference: unknown): Entity {
    const id = valueOf(reference);
    return (typeof id === 'number' && (this.api.GetLine(this.id, id) as Entity | undefined)) || {};
  }

  all(type: string): Entity[] {
    return this.idsOf(type).map((id) => this.entity(id));
  }
}
