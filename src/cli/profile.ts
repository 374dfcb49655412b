/** The profile that another shell must name to reach the same account. */
export function profileInEffect(given?: string): string | undefined {
  if (given !== undefined) return given;
  // As in the AWS CLI, keys in the environment beat a profile named there.
  const { AWS_ACCESS_KEY_ID, AWS_PROFILE, AWS_DEFAULT_PROFILE } = process.env;
  return AWS_ACCESS_KEY_ID ? undefined : [AWS_PROFILE, AWS_DEFAULT_PROFILE].find(Boolean);
}
