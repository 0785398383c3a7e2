// Clouds, surface models and footprints become a mesh when they are read, and which mesh depends on a few settings.
import type { Work } from '../parallel/work.ts';
import type { Model, ModelObject, ShapeSettings } from './types.ts';

/** The model as these settings make it. A mesh file is the same under all. */
export async function shapeModel(model: Model, settings: ShapeSettings, work: Work = {}): Promise<Model> {
  const { shaper, shapedBy = {} } = model;
  const wanted = shapeSettingsOf(model, settings);
  if (!shaper || JSON.stringify(wanted) === JSON.stringify(shapedBy)) return model;
  const shaped = await shaper.build(wanted, work);
  // A coordinate system that was set aside as unusable stays so.
  return {
    ...model,
    ...shaped,
    declared: { ...shaped.declared, place: model.declared?.place },
    shapedBy: wanted,
  };
}

/** Those of the settings that are given and that this model's mesh depends on. */
export function shapeSettingsOf({ shaper }: Model, settings: ShapeSettings): ShapeSettings {
  return Object.fromEntries(
    (shaper?.settings ?? []).flatMap((name) => (settings[name] ? [[name, settings[name]]] : [])),
  );
}

interface SubjectChoice {
  subjectObjects: readonly string[];
  subjectBox?: unknown;
  includeGround: boolean;
}

/** The names of the objects to photograph; none for all. What the operator chooses outranks the objects' roles. */
export function subjectNames(objects: readonly ModelObject[], choice: SubjectChoice): string[] {
  if (choice.subjectObjects.length > 0 || objects.every(({ role }) => !role))
    return [...choice.subjectObjects];
  const isWanted = ({ role }: ModelObject): boolean =>
    role === 'ground'
      ? choice.includeGround
      : role === undefined || (role === 'surroundings' && Boolean(choice.subjectBox));
  return objects.filter(isWanted).map(({ name }) => name);
}
