import { FoldedFields, MainFields } from '../../ui/fields/step-fields.tsx';

export function FleetStep() {
  return (
    <>
      <MainFields step="fleet" />
      <FoldedFields step="fleet" />
    </>
  );
}
