import type * as Sdk from "@aws-sdk/client-eventbridge";
import type * as PipesSdk from "@aws-sdk/client-pipes";
import type * as SchedulerSdk from "@aws-sdk/client-scheduler";
import { ARN, defineKind, defineService, KEYS, MAP, PAIRS, PARENT } from "./machinery/declare";
import { NO_EMPTY_VALUE } from "./machinery/limits";

const events = defineService({
  names: ["events", "eventbridge", "cloudwatchevents"],
  endpointId: "EVENTBRIDGE",
  load: () => require("@aws-sdk/client-eventbridge") as typeof Sdk,
  contended: /^ConcurrentModificationException:/,
});

const pipes = defineService({
  names: ["pipes"],
  load: () => require("@aws-sdk/client-pipes") as typeof PipesSdk,
});

const scheduler = defineService({
  names: ["scheduler"],
  load: () => require("@aws-sdk/client-scheduler") as typeof SchedulerSdk,
  busy: /^ConflictException:/,
});

const eventsTagging = events.tagging({
  read: ["ListTagsForResource", { ResourceARN: ARN }, "Tags"],
  tag: ["TagResource", { ResourceARN: ARN, Tags: PAIRS }],
  untag: ["UntagResource", { ResourceARN: ARN, TagKeys: KEYS }],
});

const eventbridgeBuses = defineKind({
  name: "eventbridge-buses",
  description: "EventBridge event buses",
  list: events.list("ListEventBuses", { Limit: 100 }, "EventBuses", "NextToken"),
  id: "Name",
  arn: "events:{region}:{account}:event-bus/{id+}",
  listedArn: "Arn",
  keyElements: ["Name", "Description"],
  managedBy: "ManagedBy",
  createdAt: "CreationTime",
  createEvents: { CreateEventBus: "requestParameters.name" },
  tagging: eventsTagging,
  pulumi: { "cloudwatch/eventBus:EventBus": { id: "name", Description: "description?" } },
});

export default [
  eventbridgeBuses,
  defineKind({
    name: "eventbridge-rules",
    description: "EventBridge rules",
    list: events.list("ListRules", { EventBusName: PARENT, Limit: 100 }, "Rules", "NextToken"),
    per: eventbridgeBuses,
    id: "Name",
    arn: "events:{region}:{account}:rule/{id+}",
    listedArn: "Arn",
    keyElements: ["Name", "Description"],
    managedBy: "ManagedBy",
    parents: { "eventbridge-buses": "EventBusName" },
    createEvents: { PutRule: "responseElements.ruleArn" },
    createIsRepeatable: true,
    tagging: eventsTagging,
    pulumi: { "cloudwatch/eventRule:EventRule": { Name: "name", Description: "description?" } },
  }),
  defineKind({
    name: "eventbridge-pipes",
    description: "EventBridge pipes",
    list: pipes.list("ListPipes", { Limit: 100 }, "Pipes", "NextToken"),
    skip: { CurrentState: ["DELETING"] },
    id: "Name",
    arn: "pipes:{region}:{account}:pipe/{id}",
    listedArn: "Arn",
    keyElements: ["Name"],
    createdAt: "CreationTime",
    tagging: pipes.tagging({
      read: ["ListTagsForResource", { resourceArn: ARN }, "tags"],
      tag: ["TagResource", { resourceArn: ARN, tags: MAP }],
      untag: ["UntagResource", { resourceArn: ARN, tagKeys: KEYS }],
    }),
    pulumi: { "pipes/pipe:Pipe": { id: "name" } },
  }),
  defineKind({
    name: "eventbridge-schedule-groups",
    description: "EventBridge Scheduler groups",
    list: scheduler.list("ListScheduleGroups", { MaxResults: 100 }, "ScheduleGroups", "NextToken"),
    skip: { State: ["DELETING"] },
    id: "Name",
    arn: "scheduler:{region}:{account}:schedule-group/{id}",
    listedArn: "Arn",
    keyElements: ["Name"],
    createdAt: "CreationDate",
    tagging: scheduler.tagging({
      read: ["ListTagsForResource", { ResourceArn: ARN }, "Tags"],
      tag: ["TagResource", { ResourceArn: ARN, Tags: PAIRS }],
      untag: ["UntagResource", { ResourceArn: ARN, TagKeys: KEYS }],
      limits: { also: NO_EMPTY_VALUE },
    }),
    pulumi: { "scheduler/scheduleGroup:ScheduleGroup": { id: "name" } },
  }),
];
