// CloudTrail records, as the event history and EventBridge carry them.

const ACCOUNT = "111122223333";
export const MINUTE = 60_000;
export const DAY = 24 * 60 * MINUTE;

export const ago = (ms: number) => new Date(Date.now() - ms).toISOString();

export function user(userName: string) {
  return { type: "IAMUser", arn: `arn:aws:iam::${ACCOUNT}:user/${userName}`, userName };
}

export function session(role: string, name: string, more = {}) {
  return {
    type: "AssumedRole",
    arn: `arn:aws:sts::${ACCOUNT}:assumed-role/${role}/${name}`,
    sessionContext: { sessionIssuer: { type: "Role", userName: role } },
    ...more,
  };
}

export function callRecord(service: string, eventName: string, more: Record<string, unknown>) {
  return {
    eventSource: `${service}.amazonaws.com`,
    eventName,
    eventTime: ago(0),
    awsRegion: "us-east-1",
    userIdentity: user("ada"),
    ...more,
  };
}

export function runInstances(ids: readonly string[], more = {}) {
  const items = ids.map((instanceId) => ({ instanceId }));
  return callRecord("ec2", "RunInstances", {
    responseElements: { instancesSet: { items } },
    ...more,
  });
}
