import { ROLE, arnOf, by, type Maker } from "./maker";

export const INTEGRATION: Record<string, Maker> = {
  "sns-topics": by("sns", "CreateTopic", ({ name }) => ({ Name: name }), "TopicArn"),
  "mq-brokers": by("mq", "CreateBroker", ({ name }) => ({
    BrokerName: name,
    EngineType: "ACTIVEMQ",
    EngineVersion: "5.18",
    DeploymentMode: "SINGLE_INSTANCE",
    HostInstanceType: "mq.t3.micro",
    PubliclyAccessible: false,
    Users: [],
  })),
  "eventbridge-buses": by("eventbridge", "CreateEventBus", ({ name }) => ({ Name: name })),
  "eventbridge-rules": by("eventbridge", "PutRule", async ({ make, name }) => ({
    Name: name,
    EventBusName: await make("eventbridge-buses"),
    EventPattern: '{"source":["example"]}',
  })),
  "eventbridge-pipes": by("pipes", "CreatePipe", ({ name, region }) => ({
    Name: name,
    RoleArn: ROLE,
    Source: arnOf("sqs", region, "in"),
    Target: arnOf("sqs", region, "out"),
  })),
  "eventbridge-schedule-groups": by("scheduler", "CreateScheduleGroup", ({ name }) => ({
    Name: name,
  })),
  "step-functions-state-machines": by("sfn", "CreateStateMachine", ({ name }) => ({
    name,
    roleArn: ROLE,
    definition: '{"StartAt":"a","States":{"a":{"Type":"Succeed"}}}',
  })),
  "appsync-apis": by(
    "appsync",
    "CreateGraphqlApi",
    ({ name }) => ({ name, authenticationType: "API_KEY" }),
    "graphqlApi.apiId",
  ),
  async "apigateway-stages"({ call, make, name }) {
    const restApiId = await make("apigateway-rest-apis");
    const [root] = (await call("api-gateway", "GetResources", { restApiId })).items;
    const method = { restApiId, resourceId: root.id, httpMethod: "GET" };
    await call("api-gateway", "PutMethod", { ...method, authorizationType: "NONE" });
    await call("api-gateway", "PutIntegration", { ...method, type: "MOCK" });
    await call("api-gateway", "CreateDeployment", { restApiId, stageName: name });
    return name;
  },
  "ses-identities": by("sesv2", "CreateEmailIdentity", ({ name }) => ({ EmailIdentity: name })),
  "ses-configuration-sets": by("sesv2", "CreateConfigurationSet", ({ name }) => ({
    ConfigurationSetName: name,
  })),
  "connect-instances": by(
    "connect",
    "CreateInstance",
    ({ name }) => ({
      InstanceAlias: name,
      IdentityManagementType: "CONNECT_MANAGED",
      InboundCallsEnabled: true,
      OutboundCallsEnabled: true,
    }),
    "Id",
  ),
  "codepipeline-pipelines": by("codepipeline", "CreatePipeline", async ({ make, name }) => ({
    pipeline: {
      name,
      roleArn: arnOf("iam", "", `role/${await make("iam-roles")}`),
      stages: ["source", "build"].map((stage) => ({ name: stage, actions: [] })),
    },
  })),
};
