import type * as Sdk from "@aws-sdk/client-sagemaker";
import { ARN, defineKind, defineService, KEYS, PAIRS } from "./machinery/declare";

const sagemaker = defineService({
  names: ["sagemaker"],
  load: () => require("@aws-sdk/client-sagemaker") as typeof Sdk,
  gone: /^ValidationException:.*(does not exist|not found|could not find)/i,
});

const tagging = sagemaker.tagging({
  read: ["ListTags", { ResourceArn: ARN }, "Tags", "NextToken"],
  tag: ["AddTags", { ResourceArn: ARN, Tags: PAIRS }],
  untag: ["DeleteTags", { ResourceArn: ARN, TagKeys: KEYS }],
});

const trainingJobs = sagemaker.list(
  "ListTrainingJobs",
  { StatusEquals: "InProgress", MaxResults: 100 },
  "TrainingJobSummaries",
  "NextToken",
);

/** By default a job waits for at most 28 days, and then runs for at most 30. */
const OLDEST_JOB_MS = 90 * 86_400_000;

export default [
  defineKind({
    name: "sagemaker-endpoints",
    description: "SageMaker endpoints",
    list: sagemaker.list("ListEndpoints", { MaxResults: 100 }, "Endpoints", "NextToken"),
    skip: { EndpointStatus: ["Deleting"] },
    id: "EndpointName",
    arn: "sagemaker:{region}:{account}:endpoint/{id}",
    listedArn: "EndpointArn",
    keyElements: ["EndpointName"],
    createdAt: "CreationTime",
    createEvents: { CreateEndpoint: "requestParameters.endpointName" },
    tagging,
    pulumi: { "sagemaker/endpoint:Endpoint": { id: "name" } },
  }),
  defineKind({
    name: "sagemaker-notebook-instances",
    description: "SageMaker notebook instances",
    list: sagemaker.list(
      "ListNotebookInstances",
      { MaxResults: 100 },
      "NotebookInstances",
      "NextToken",
    ),
    skip: { NotebookInstanceStatus: ["Deleting"] },
    id: "NotebookInstanceName",
    arn: "sagemaker:{region}:{account}:notebook-instance/{id}",
    listedArn: "NotebookInstanceArn",
    keyElements: ["NotebookInstanceName"],
    createdAt: "CreationTime",
    createEvents: { CreateNotebookInstance: "requestParameters.notebookInstanceName" },
    tagging,
    pulumi: { "sagemaker/notebookInstance:NotebookInstance": { id: "name" } },
  }),
  defineKind({
    name: "sagemaker-models",
    description: "SageMaker models",
    list: sagemaker.list("ListModels", { MaxResults: 100 }, "Models", "NextToken"),
    id: "ModelName",
    arn: "sagemaker:{region}:{account}:model/{id}",
    listedArn: "ModelArn",
    keyElements: ["ModelName"],
    createdAt: "CreationTime",
    createEvents: { CreateModel: "requestParameters.modelName" },
    tagging,
    pulumi: { "sagemaker/model:Model": { id: "name" } },
  }),
  defineKind({
    name: "sagemaker-domains",
    description: "SageMaker domains",
    list: sagemaker.list("ListDomains", { MaxResults: 100 }, "Domains", "NextToken"),
    skip: { Status: ["Deleting"] },
    id: "DomainId",
    arn: "sagemaker:{region}:{account}:domain/{id}",
    listedArn: "DomainArn",
    keyElements: ["DomainName"],
    createdAt: "CreationTime",
    tagging,
    pulumi: { "sagemaker/domain:Domain": { DomainName: "domainName" } },
  }),
  defineKind({
    name: "sagemaker-clusters",
    description: "SageMaker HyperPod clusters",
    list: sagemaker.list("ListClusters", { MaxResults: 100 }, "ClusterSummaries", "NextToken"),
    skip: { ClusterStatus: ["Deleting"] },
    id: "ClusterName",
    arn: "sagemaker:{region}:{account}:cluster/*",
    listedArn: "ClusterArn",
    keyElements: ["ClusterName"],
    createdAt: "CreationTime",
    tagging,
  }),
  defineKind({
    name: "sagemaker-training-jobs",
    description: "SageMaker training jobs in progress, of the last 90 days",
    list: {
      requests: trainingJobs.requests,
      // SageMaker filters by status after paging, so it would page through every job there ever was.
      pages: (aws) =>
        trainingJobs.pages(aws, { CreationTimeAfter: new Date(Date.now() - OLDEST_JOB_MS) }),
    },
    id: "TrainingJobName",
    arn: "sagemaker:{region}:{account}:training-job/{id}",
    listedArn: "TrainingJobArn",
    keyElements: ["TrainingJobName"],
    createdAt: "CreationTime",
    createEvents: { CreateTrainingJob: "requestParameters.trainingJobName" },
    tagging,
    pulumi: { "sagemaker/trainingJob:TrainingJob": { id: "trainingJobName" } },
  }),
];
