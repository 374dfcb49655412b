import { Refusal, type Kind, type Request, type Service } from "../service";
import { apigateway, apigatewayv2 } from "./apigateway";
import { autoscaling } from "./autoscaling";
import { cloudfront } from "./cloudfront";
import { dynamodb } from "./dynamodb";
import { ec2 } from "./ec2";
import { elasticache } from "./elasticache";
import { elasticbeanstalk } from "./elasticbeanstalk";
import { elb, elbv2 } from "./elb";
import { es } from "./es";
import { kinesis } from "./kinesis";
import { lambda } from "./lambda";
import { logs } from "./logs";
import { rds } from "./rds";
import { redshift } from "./redshift";
import { route53 } from "./route53";
import { s3 } from "./s3";
import { s3control } from "./s3control";
import { sqs } from "./sqs";
import { sts } from "./sts";
import { tagging } from "./tagging";

/** Of those that share a signing name, the one with `claims` comes first. */
export const SERVICES: readonly Service[] = [
  ...[apigatewayv2, apigateway, autoscaling, cloudfront, dynamodb, ec2, elasticache],
  ...[elasticbeanstalk, elbv2, elb, es, kinesis, lambda, logs, rds, redshift, route53],
  ...[s3control, s3, sqs, sts, tagging],
];

const KINDS = new Map(
  SERVICES.flatMap((service) =>
    Object.entries(service.kinds ?? {}).map(([name, kind]) => [name, { kind, service }] as const),
  ),
);

export function serviceFor(signingName: string, request: Request): Service {
  const service = SERVICES.find(
    (one) => (one.signingName ?? one.name) === signingName && (one.claims?.(request) ?? true),
  );
  if (!service) throw new Error(`The fake AWS does not know the service ${signingName}`);
  return service;
}

export function kindNamed(name: string): { kind: Kind; service: Service } {
  const known = KINDS.get(name);
  if (known) return known;
  const [, iamPrefix, type] = /^indexed:([^:]+)(?::(.+))?$/.exec(name) ?? [];
  if (!iamPrefix) throw new Error(`The fake AWS does not know the kind ${name}`);
  return {
    service: { ...tagging, iamPrefix },
    kind: {
      arn: ({ region, account, id }) =>
        `${iamPrefix}:${region}:${account}:${type ? `${type}/` : ""}${id}`,
      gone: (arn) => new Refusal([404, "ResourceNotFoundException"], `${arn} does not exist`),
    },
  };
}
