import { InputError } from '../../core/errors.ts';
import { suggestName } from '../../core/expressions/nearest-name.ts';
import { fileNamePart } from '../../core/words.ts';
import { checkPlan, parsePlan, type PlanFile } from '../../formats/plan/read.ts';
import type { Plan } from '../../formats/plan/schema.ts';
import { planYaml } from '../../formats/plan/write.ts';
import type { Project } from '../project.ts';
import { listPlans, PLAN_FOLDER } from './plan-names.ts';

export { listPlans };

const planPath = (name: string): string => `${PLAN_FOLDER}/${fileNamePart(name)}.yaml`;

export async function loadPlanFile(project: Project, name: string): Promise<PlanFile> {
  const bytes = await project.folder.read(planPath(name));
  if (bytes) return parsePlan(bytes, planPath(name));
  throw new InputError(`This project has no plan “${name}”.${suggestName(name, await listPlans(project))}`);
}

/** Saved so that `boutline analyze` runs it where it lies. Returns its path. */
export async function savePlan({ folder }: Project, { name, plan }: { name: string; plan: Plan }): Promise<string> {
  await folder.write(planPath(name), new TextEncoder().encode(planYaml({ ...checkPlan(plan), project: '../..' })));
  return planPath(name);
}
