import type { Vec2, Vec3 } from '../../../solver/geometry/vector.ts';
import { COORDINATE, QuantityInput, type QuantityRange } from './quantity-input.tsx';

interface PointFieldsProps<Point extends Vec2 | Vec3> {
  point: Point;
  labels?: string[];
  range?: QuantityRange;
  onChange(point: Point): void;
}

/** A row of fields, one for each part of a point or a size. */
export function PointFields<Point extends Vec2 | Vec3>({
  point,
  labels = ['East', 'North', 'Up'],
  range = COORDINATE,
  onChange,
}: PointFieldsProps<Point>) {
  return (
    <div className="field-row">
      {point.map((value, axis) => (
        <QuantityInput
          key={labels[axis]}
          label={labels[axis]}
          range={range}
          value={value}
          decimals={1}
          onChange={(given) => onChange(point.with(axis, given) as Point)}
        />
      ))}
    </div>
  );
}
