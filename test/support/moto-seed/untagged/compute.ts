import { ROLE, arnOf, by, type Maker } from "./maker";

export const COMPUTE: Record<string, Maker> = {
  "ec2-launch-templates": by(
    "ec2",
    "CreateLaunchTemplate",
    ({ name }) => ({ LaunchTemplateName: name, LaunchTemplateData: { InstanceType: "t3.micro" } }),
    "LaunchTemplate.LaunchTemplateId",
  ),
  "ec2-key-pairs": by(
    "ec2",
    "CreateKeyPair",
    ({ name }) => ({ KeyName: name, KeyType: "ed25519" }),
    "KeyPairId",
  ),
  "ec2-dedicated-hosts": by(
    "ec2",
    "AllocateHosts",
    ({ region }) => ({ AvailabilityZone: `${region}a`, InstanceType: "m5.large", Quantity: 1 }),
    "HostIds.0",
  ),
  "ecs-clusters": by(
    "ecs",
    "CreateCluster",
    ({ name }) => ({ clusterName: name }),
    "cluster.clusterArn",
  ),
  "ecs-services": by(
    "ecs",
    "CreateService",
    async ({ make, name }) => ({
      serviceName: name,
      cluster: await make("ecs-clusters"),
      taskDefinition: await make("ecs-task-definitions"),
      desiredCount: 0,
    }),
    "service.serviceArn",
  ),
  "ecs-task-definitions": by(
    "ecs",
    "RegisterTaskDefinition",
    ({ name }) => ({
      family: name,
      containerDefinitions: [{ name, image: "example", memory: 128 }],
    }),
    "taskDefinition.taskDefinitionArn",
  ),
  "ecs-tasks": by(
    "ecs",
    "RunTask",
    async ({ make }) => ({
      cluster: await make("ecs-clusters"),
      taskDefinition: await make("ecs-task-definitions"),
      launchType: "FARGATE",
    }),
    "tasks.0.taskArn",
  ),
  "ecr-repositories": by("ecr", "CreateRepository", ({ name }) => ({ repositoryName: name })),
  "eks-clusters": by("eks", "CreateCluster", ({ name }) => ({
    name,
    roleArn: ROLE,
    resourcesVpcConfig: {},
  })),
  "batch-compute-environments": by("batch", "CreateComputeEnvironment", async ({ make, name }) => ({
    computeEnvironmentName: name,
    type: "UNMANAGED",
    state: "ENABLED",
    serviceRole: arnOf("iam", "", `role/${await make("iam-roles")}`),
  })),
  "batch-job-queues": by("batch", "CreateJobQueue", async ({ make, name, region }) => ({
    jobQueueName: name,
    state: "ENABLED",
    priority: 1,
    computeEnvironmentOrder: [
      {
        order: 1,
        computeEnvironment: arnOf(
          "batch",
          region,
          `compute-environment/${await make("batch-compute-environments")}`,
        ),
      },
    ],
  })),
  async "sagemaker-endpoints"({ call, make, name }) {
    const variant = {
      VariantName: "all",
      ModelName: await make("sagemaker-models"),
      InitialInstanceCount: 1,
      InstanceType: "ml.t2.medium",
    };
    await call("sagemaker", "CreateEndpointConfig", {
      EndpointConfigName: name,
      ProductionVariants: [variant],
    });
    await call("sagemaker", "CreateEndpoint", { EndpointName: name, EndpointConfigName: name });
    return name;
  },
  "sagemaker-notebook-instances": by("sagemaker", "CreateNotebookInstance", ({ name }) => ({
    NotebookInstanceName: name,
    InstanceType: "ml.t2.medium",
    RoleArn: ROLE,
  })),
  "sagemaker-models": by("sagemaker", "CreateModel", ({ name }) => ({
    ModelName: name,
    ExecutionRoleArn: ROLE,
  })),
  "sagemaker-clusters": by("sagemaker", "CreateCluster", ({ name }) => ({
    ClusterName: name,
    InstanceGroups: [
      {
        InstanceGroupName: "all",
        ThreadsPerCore: 1,
        InstanceCount: 1,
        InstanceType: "ml.p4d.24xlarge",
        ExecutionRole: ROLE,
        LifeCycleConfig: { SourceS3Uri: "s3://sagemaker-example", OnCreate: "start.sh" },
      },
    ],
  })),
  "sagemaker-training-jobs": by("sagemaker", "CreateTrainingJob", ({ name }) => ({
    TrainingJobName: name,
    RoleArn: ROLE,
    AlgorithmSpecification: { TrainingInputMode: "File" },
    OutputDataConfig: { S3OutputPath: "s3://example" },
    ResourceConfig: { InstanceType: "ml.m5.large", InstanceCount: 1, VolumeSizeInGB: 1 },
    StoppingCondition: {},
  })),
  "bedrock-custom-models": by("bedrock", "CreateModelCustomizationJob", ({ name }) => ({
    jobName: name,
    customModelName: name,
    roleArn: ROLE,
    baseModelIdentifier: "amazon.titan-text-express-v1",
    trainingDataConfig: { s3Uri: "s3://example/in" },
    outputDataConfig: { s3Uri: "s3://example/out" },
    hyperParameters: {},
  })),
  "bedrock-agents": by(
    "bedrock-agent",
    "CreateAgent",
    ({ name }) => ({ agentName: name, agentResourceRoleArn: ROLE }),
    "agent.agentId",
  ),
  "bedrock-knowledge-bases": by(
    "bedrock-agent",
    "CreateKnowledgeBase",
    ({ name }) => ({
      name,
      roleArn: ROLE,
      knowledgeBaseConfiguration: { type: "VECTOR" },
      storageConfiguration: { type: "OPENSEARCH_SERVERLESS" },
    }),
    "knowledgeBase.knowledgeBaseId",
  ),
  "bedrock-agent-runtimes": by(
    "bedrock-agentcore-control",
    "CreateAgentRuntime",
    ({ name }) => ({
      agentRuntimeName: name.replaceAll("-", "_"),
      roleArn: ROLE,
      agentRuntimeArtifact: { containerConfiguration: { containerUri: "example" } },
      networkConfiguration: { networkMode: "PUBLIC" },
    }),
    "agentRuntimeId",
  ),
};
