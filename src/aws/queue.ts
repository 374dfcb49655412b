import type * as Sdk from "@aws-sdk/client-sqs";
import { chunks } from "../lists";
import { parseArn } from "../resources";
import { AwsError } from "./calls/aws-error";
import type { Scope } from "./calls/scope";
import type { Service } from "./calls/service";

const SQS: Service<typeof Sdk> = {
  names: ["sqs"],
  endpointId: "SQS",
  iamPrefix: "sqs",
  iamActions: { SendMessageBatch: "SendMessage" },
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Loaded at the first call.
  load: () => require("@aws-sdk/client-sqs") as typeof Sdk,
  client: "SQSClient",
  clientOptions: () => ({ useQueueUrlAsEndpoint: false }),
};

const MOST_IN_BATCH = 10;

/** It throws unless the queue took every message. */
export async function sendToQueue(
  home: Scope,
  queueArn: string,
  bodies: readonly string[],
): Promise<void> {
  const { region, accountId: QueueOwnerAWSAccountId, resource: QueueName } = parseArn(queueArn);
  const aws = home.inRegion(region);
  const { QueueUrl } = await aws.call(SQS, "GetQueueUrl", { QueueName, QueueOwnerAWSAccountId });
  for (const batch of chunks(bodies, MOST_IN_BATCH)) {
    const Entries = batch.map((MessageBody, index) => ({ Id: String(index), MessageBody }));
    const { Failed: [failure] = [] } = await aws.call(SQS, "SendMessageBatch", {
      QueueUrl,
      Entries,
    });
    if (failure) {
      throw new AwsError(
        "refused",
        `${queueArn} refused a message: ${failure.Message ?? failure.Code ?? ""}`,
      );
    }
  }
}
