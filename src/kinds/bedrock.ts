import type * as Sdk from "@aws-sdk/client-bedrock";
import type * as AgentsSdk from "@aws-sdk/client-bedrock-agent";
import type * as AgentCoreSdk from "@aws-sdk/client-bedrock-agentcore-control";
import { ARN, defineKind, defineService, KEYS, LOWER_PAIRS, MAP } from "./machinery/declare";
import { ASCII_ONLY } from "./machinery/limits";

const bedrock = defineService({
  names: ["bedrock"],
  load: () => require("@aws-sdk/client-bedrock") as typeof Sdk,
});

const agents = defineService({
  names: ["bedrockagent"],
  endpointId: "BEDROCK_AGENT",
  iamPrefix: "bedrock",
  load: () => require("@aws-sdk/client-bedrock-agent") as typeof AgentsSdk,
});

const agentCore = defineService({
  names: ["bedrockagentcore"],
  endpointId: "BEDROCK_AGENTCORE_CONTROL",
  iamPrefix: "bedrock-agentcore",
  load: () => require("@aws-sdk/client-bedrock-agentcore-control") as typeof AgentCoreSdk,
});

const bedrockTagging = bedrock.tagging({
  read: ["ListTagsForResource", { resourceARN: ARN }, "tags"],
  tag: ["TagResource", { resourceARN: ARN, tags: LOWER_PAIRS }],
  untag: ["UntagResource", { resourceARN: ARN, tagKeys: KEYS }],
  limits: { alphabet: ASCII_ONLY },
});

const agentsTagging = agents.tagging({
  read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
  tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
  untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
  limits: { alphabet: ASCII_ONLY },
});

export default [
  defineKind({
    name: "bedrock-inference-profiles",
    description: "Bedrock application inference profiles",
    list: bedrock.list(
      "ListInferenceProfiles",
      { typeEquals: "APPLICATION", maxResults: 1000 },
      "inferenceProfileSummaries",
      "nextToken",
    ),
    id: "inferenceProfileId",
    arn: "bedrock:{region}:{account}:application-inference-profile/{id}",
    listedArn: "inferenceProfileArn",
    keyElements: { Name: "inferenceProfileName", Description: "description" },
    createdAt: "createdAt",
    tagging: bedrockTagging,
    pulumi: {
      "bedrock/inferenceProfile:InferenceProfile": { Name: "name", Description: "description?" },
    },
  }),
  defineKind({
    name: "bedrock-provisioned-throughputs",
    description: "Bedrock Provisioned Throughputs",
    list: bedrock.list(
      "ListProvisionedModelThroughputs",
      { maxResults: 1000 },
      "provisionedModelSummaries",
      "nextToken",
    ),
    id: "provisionedModelName",
    arn: "bedrock:{region}:{account}:provisioned-model/*",
    listedArn: "provisionedModelArn",
    keyElements: ["provisionedModelName"],
    createdAt: "creationTime",
    tagging: bedrockTagging,
    pulumi: {
      "bedrock/provisionedModelThroughput:ProvisionedModelThroughput": {
        id: "provisionedModelName",
      },
    },
  }),
  defineKind({
    name: "bedrock-custom-models",
    description: "Bedrock custom models that the account owns",
    list: bedrock.list("ListCustomModels", { maxResults: 1000 }, "modelSummaries", "nextToken"),
    owner: "ownerAccountId",
    id: "modelName",
    arn: "bedrock:{region}:{account}:custom-model/*/*",
    listedArn: "modelArn",
    keyElements: ["modelName"],
    createdAt: "creationTime",
    tagging: bedrockTagging,
    pulumi: { "bedrock/customModel:CustomModel": { id: "customModelName" } },
  }),
  defineKind({
    name: "bedrock-guardrails",
    description: "Bedrock guardrails",
    list: bedrock.list("ListGuardrails", { maxResults: 1000 }, "guardrails", "nextToken"),
    skip: { status: ["DELETING"] },
    id: "id",
    arn: "bedrock:{region}:{account}:guardrail/{id}",
    listedArn: "arn",
    keyElements: ["name", "description"],
    createdAt: "createdAt",
    tagging: bedrockTagging,
    pulumi: { "bedrock/guardrail:Guardrail": { Name: "name", Description: "description" } },
  }),
  defineKind({
    name: "bedrock-agents",
    description: "Bedrock agents",
    list: agents.list("ListAgents", { maxResults: 1000 }, "agentSummaries", "nextToken"),
    skip: { agentStatus: ["DELETING"] },
    id: "agentId",
    arn: "bedrock:{region}:{account}:agent/{id}",
    keyElements: ["agentName", "description"],
    tagging: agentsTagging,
    pulumi: {
      "bedrock/agentAgent:AgentAgent": { AgentName: "agentName", Description: "description?" },
    },
  }),
  defineKind({
    name: "bedrock-knowledge-bases",
    description: "Bedrock knowledge bases",
    list: agents.list(
      "ListKnowledgeBases",
      { maxResults: 1000 },
      "knowledgeBaseSummaries",
      "nextToken",
    ),
    skip: { status: ["DELETING"] },
    id: "knowledgeBaseId",
    arn: "bedrock:{region}:{account}:knowledge-base/{id}",
    keyElements: ["name", "description"],
    tagging: agentsTagging,
    pulumi: {
      "bedrock/agentKnowledgeBase:AgentKnowledgeBase": {
        Name: "name",
        Description: "description?",
      },
    },
  }),
  defineKind({
    name: "bedrock-agent-runtimes",
    description: "Bedrock AgentCore runtimes",
    list: agentCore.list("ListAgentRuntimes", { maxResults: 100 }, "agentRuntimes", "nextToken"),
    skip: { status: ["DELETING"] },
    id: "agentRuntimeId",
    arn: "bedrock-agentcore:{region}:{account}:runtime/{id}",
    listedArn: "agentRuntimeArn",
    keyElements: ["agentRuntimeName", "description"],
    tagging: agentCore.tagging({
      read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
      tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
      limits: { alphabet: ASCII_ONLY },
    }),
    pulumi: {
      "bedrock/agentcoreAgentRuntime:AgentcoreAgentRuntime": {
        AgentRuntimeName: "agentRuntimeName",
        Description: "description?",
      },
    },
  }),
];
