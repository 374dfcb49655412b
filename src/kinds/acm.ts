import type * as Sdk from "@aws-sdk/client-acm";
import type * as PrivateCaSdk from "@aws-sdk/client-acm-pca";
import { ARN, defineKind, defineService, KEY, PAIRS } from "./machinery/declare";

const acm = defineService({
  names: ["acm"],
  load: () => require("@aws-sdk/client-acm") as typeof Sdk,
  rate: { perSecond: 5 },
  rates: { ListTagsForCertificate: { perSecond: 10 } },
});

const privateCa = defineService({
  names: ["acmpca"],
  endpointId: "ACM_PCA",
  iamPrefix: "acm-pca",
  load: () => require("@aws-sdk/client-acm-pca") as typeof PrivateCaSdk,
  busy: /^InvalidStateException:/,
});

/** Unasked, ACM lists only RSA 2048 certificates, and none from ACME. */
const EVERY: Sdk.ListCertificatesRequest = {
  Includes: {
    keyTypes: [
      "RSA_1024",
      "RSA_2048",
      "RSA_3072",
      "RSA_4096",
      "EC_prime256v1",
      "EC_secp384r1",
      "EC_secp521r1",
    ],
  },
  CertificateKeyPairOrigins: ["AWS_MANAGED", "ACME", "CUSTOMER_PROVIDED"],
  MaxItems: 1000,
};

const certificates = acm.list("ListCertificates", EVERY, "CertificateSummaryList", "NextToken");

/** These are listed only by a call that asks for them, which then lists no others. */
const N2: Sdk.ListCertificatesRequest = {
  RootHierarchyTypes: ["N2_AMAZON_MANAGED", "N2_SFG2_AMAZON_MANAGED"],
};

export default [
  defineKind({
    name: "acm-certificates",
    description: "ACM certificates",
    list: {
      requests: certificates.requests,
      async *pages(aws) {
        yield* certificates.pages(aws);
        yield* certificates.pages(aws, N2);
      },
    },
    arn: "acm:{region}:{account}:certificate/{id}",
    listedArn: "CertificateArn",
    keyElements: ["DomainName"],
    managedBy: "ManagedBy",
    createdAt: "CreatedAt",
    createEvents: { RequestCertificate: "responseElements.certificateArn" },
    tagging: acm.tagging({
      read: ["ListTagsForCertificate", { CertificateArn: ARN }, "Tags"],
      tag: ["AddTagsToCertificate", { CertificateArn: ARN, Tags: PAIRS }],
      untag: ["RemoveTagsFromCertificate", { CertificateArn: ARN, Tags: [{ Key: KEY }] }],
    }),
    pulumi: { "acm/certificate:Certificate": { DomainName: "domainName" } },
  }),
  defineKind({
    name: "private-certificate-authorities",
    description: "Private CAs that the account owns",
    list: privateCa.list(
      "ListCertificateAuthorities",
      { MaxResults: 1000 },
      "CertificateAuthorities",
      "NextToken",
    ),
    skip: { Status: ["DELETED"] },
    arn: "acm-pca:{region}:{account}:certificate-authority/{id}",
    listedArn: "Arn",
    keyElements: { CommonName: "CertificateAuthorityConfiguration.Subject.CommonName" },
    createdAt: "CreatedAt",
    tagging: privateCa.tagging({
      read: ["ListTags", { CertificateAuthorityArn: ARN }, "Tags", "NextToken"],
      tag: ["TagCertificateAuthority", { CertificateAuthorityArn: ARN, Tags: PAIRS }],
      untag: ["UntagCertificateAuthority", { CertificateAuthorityArn: ARN, Tags: [{ Key: KEY }] }],
    }),
    pulumi: { "acmpca/certificateAuthority:CertificateAuthority": {} },
  }),
];
