import { Document, isScalar, isSeq, visit } from 'yaml';
import { type Plan, PLAN_VERSION, planSchema } from './schema.ts';

const MAX_INLINE = 100;

/** With its sections in the order in which they run, and whatever is short on one line. */
export function planYaml(plan: Plan): string {
  const whole: Plan = { ...plan, formatVersion: PLAN_VERSION };
  const sections = Object.keys(planSchema.shape).map((key) => [key, whole[key as keyof Plan]]);
  return compactYaml(Object.fromEntries(sections));
}

export function compactYaml(value: object): string {
  const document = new Document(value, { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_, list) {
      const isPlain = list.items.every((item) => isSeq(item) || (isScalar(item) && !String(item.value).includes('(')));
      list.flow = isPlain;
    },
    Map(_, map, ancestors) {
      const json = JSON.stringify(map);
      map.flow = ancestors.length > 3 && json.length < MAX_INLINE && !json.includes('(');
    },
  });
  return document.toString({ lineWidth: 0, singleQuote: true, flowCollectionPadding: false });
}
