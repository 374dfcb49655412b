import { MOTO_ACCOUNT, type Seeder } from "./seeder";

/** moto wants a function's role to exist. It needs no signature, so this spares the IAM client. */
async function createRole(url: string, RoleName: string) {
  const reply = await fetch(url, {
    method: "POST",
    headers: {
      authorization: "AWS4-HMAC-SHA256 Credential=testing/20200101/us-east-1/iam/aws4_request",
    },
    body: new URLSearchParams({
      Action: "CreateRole",
      Version: "2010-05-08",
      RoleName,
      AssumeRolePolicyDocument: "{}",
    }),
  });
  const text = await reply.text();
  if (!reply.ok) throw new Error(`moto made no role: ${text}`);
  return `arn:aws:iam::${MOTO_ACCOUNT}:role/${RoleName}`;
}

export const APP_SEEDERS: Record<string, Seeder> = {
  "cloudwatch-groups": {
    async create(call, { name, region, tags }) {
      await call("cloudwatch-logs", "CreateLogGroup", { logGroupName: name, tags });
      return { id: name, arn: `arn:aws:logs:${region}:${MOTO_ACCOUNT}:log-group:${name}` };
    },
    read: async (call, { id }) =>
      (await call("cloudwatch-logs", "ListTagsLogGroup", { logGroupName: id })).tags,
  },
  "elasticbeanstalk-environments": {
    async create(call, { name, application: ApplicationName = "app", Tags }) {
      const { Applications = [] } = await call("elastic-beanstalk", "DescribeApplications");
      if (!Applications.some((application) => application.ApplicationName === ApplicationName)) {
        await call("elastic-beanstalk", "CreateApplication", { ApplicationName });
      }
      const { EnvironmentArn } = await call("elastic-beanstalk", "CreateEnvironment", {
        ApplicationName,
        EnvironmentName: name,
        Tags,
      });
      return { id: name, arn: EnvironmentArn };
    },
    read: async (call, { arn }) =>
      (await call("elastic-beanstalk", "ListTagsForResource", { ResourceArn: arn })).ResourceTags,
  },
  "autoscaling-groups": {
    async create(call, { name, region, Tags, propagateAtLaunch = [] }) {
      await call("auto-scaling", "CreateLaunchConfiguration", {
        LaunchConfigurationName: name,
        ImageId: "ami-12345678",
        InstanceType: "t3.micro",
      });
      await call("auto-scaling", "CreateAutoScalingGroup", {
        AutoScalingGroupName: name,
        LaunchConfigurationName: name,
        MinSize: 0,
        MaxSize: 0,
        AvailabilityZones: [`${region}a`],
        Tags: Tags?.map((tag) => ({
          ...tag,
          PropagateAtLaunch: propagateAtLaunch.includes(tag.Key),
        })),
      });
      return { id: name };
    },
    read: async (call, { id }) =>
      (await call("auto-scaling", "DescribeAutoScalingGroups", { AutoScalingGroupNames: [id] }))
        .AutoScalingGroups[0].Tags,
  },
  "lambda-functions": {
    async create(call, { name, description, tags, url }) {
      const { FunctionArn } = await call("lambda", "CreateFunction", {
        FunctionName: name,
        Description: description,
        Role: await createRole(url, name),
        PackageType: "Image",
        Code: { ImageUri: "example/function:latest" },
        Tags: tags,
      });
      return { id: name, arn: FunctionArn };
    },
    read: async (call, { id }) => (await call("lambda", "GetFunction", { FunctionName: id })).Tags,
  },
  "sqs-queues": {
    async create(call, { name, tags }) {
      await call("sqs", "CreateQueue", { QueueName: name, tags });
      return { id: name };
    },
    async read(call, { id }) {
      const { QueueUrl } = await call("sqs", "GetQueueUrl", { QueueName: id });
      return (await call("sqs", "ListQueueTags", { QueueUrl })).Tags;
    },
  },
  "kinesis-streams": {
    async create(call, { name, tags, Tags }) {
      await call("kinesis", "CreateStream", { StreamName: name, ShardCount: 1 });
      if (Tags) await call("kinesis", "AddTagsToStream", { StreamName: name, Tags: tags });
      return { id: name };
    },
    read: async (call, { id }) =>
      (await call("kinesis", "ListTagsForStream", { StreamName: id, Limit: 50 })).Tags,
  },
};
