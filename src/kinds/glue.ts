import type * as Sdk from "@aws-sdk/client-glue";
import { ARN, defineKind, defineService, KEYS, MAP } from "./machinery/declare";
import { lowerCase } from "./machinery/pulumi-type";

const glue = defineService({
  names: ["glue"],
  load: () => require("@aws-sdk/client-glue") as typeof Sdk,
  gone: /^EntityNotFoundException:/,
});

const tagging = glue.tagging({
  read: ["GetTags", { ResourceArn: ARN }, "Tags"],
  tag: ["TagResource", { ResourceArn: ARN, TagsToAdd: MAP }],
  untag: ["UntagResource", { ResourceArn: ARN, TagsToRemove: KEYS }],
});

export default [
  defineKind({
    name: "glue-jobs",
    description: "Glue jobs",
    list: glue.list("GetJobs", { MaxResults: 1000 }, "Jobs", "NextToken"),
    id: "Name",
    arn: "glue:{region}:{account}:job/{id+}",
    keyElements: ["Name", "Description"],
    createdAt: "CreatedOn",
    createEvents: { CreateJob: "requestParameters.name" },
    createIsRepeatable: true,
    tagging,
    pulumi: { "glue/job:Job": { id: "name", Description: "description?" } },
  }),
  defineKind({
    name: "glue-crawlers",
    description: "Glue crawlers",
    list: glue.list("GetCrawlers", { MaxResults: 1000 }, "Crawlers", "NextToken"),
    id: "Name",
    arn: "glue:{region}:{account}:crawler/{id+}",
    keyElements: ["Name", "DatabaseName", "Description"],
    createdAt: "CreationTime",
    tagging,
    pulumi: {
      "glue/crawler:Crawler": {
        id: "name",
        DatabaseName: "databaseName",
        Description: "description?",
      },
    },
  }),
  defineKind({
    name: "glue-databases",
    description: "Glue databases",
    list: glue.list("GetDatabases", { MaxResults: 100 }, "DatabaseList", "NextToken"),
    owner: "CatalogId",
    id: "Name",
    arn: "glue:{region}:{account}:database/{id+}",
    keyElements: ["Name", "Description"],
    createdAt: "CreateTime",
    whenEmpty: "under Lake Formation, Glue lists only the databases on which the role has a grant",
    // Glue checks this action too when it reads or writes a database's tags.
    tagging: {
      ...tagging,
      iam: { ...tagging.iam, read: [...tagging.iam.read, "glue:GetDatabase"] },
    },
    pulumi: {
      "glue/catalogDatabase:CatalogDatabase": {
        id: lowerCase("name"),
        Description: "description?",
      },
    },
  }),
];
