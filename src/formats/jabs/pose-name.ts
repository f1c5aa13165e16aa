/** The version in a name such as `cage_pose_est_v6.h5`. JABS goes by this, not by what the file says inside. */
export function versionInName(name: string): number | undefined {
  const digits = /_pose_est_v(\d+)[^/\\]*\.h5$/i.exec(name)?.[1];
  return digits === undefined ? undefined : Number(digits);
}
