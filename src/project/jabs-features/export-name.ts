import { fileTimestamp } from '../../formats/jabs/archive.ts';
import { safeName } from '../../formats/jabs/safe-name.ts';

/** As JABS names an export: "Grooming_training_20260131_140509.h5". */
export function trainingExportName(behavior: string | undefined): string {
  return `${safeName(behavior ?? 'multiclass')}_training_${fileTimestamp(new Date())}.h5`;
}
