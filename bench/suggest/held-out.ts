import type { Vocabulary } from "./generate";

/**
 * Model-labelled, and written after the thresholds and word lists were fixed. Never tune on these:
 * whoever does must move them to tuning.ts and write new ones.
 */
export const HELD_OUT: Record<string, Vocabulary> = {
  publisher: [
    {
      names: ["Stage", "Environment", "stage_name"],
      values: "PROD=PRODUCTION=PRD, CODE, TEST=TESTING, DEV=DEVELOPMENT",
      lookAlikes: "PROD-ARCHIVE, CORE",
      inNames: 0.7,
    },
    {
      names: ["App", "Application", "app_name"],
      values: `paywall, comments-api, image-service=image-svc, newsletters, crosswords, live-blog,
        subscriptions=subs, content-management=content-mgmt=cms, podcasts`,
      lookAlikes: "paywall-v2, commerce-api, broadcasts, live-log",
      inNames: 0.7,
    },
    {
      names: ["Team", "OwningTeam"],
      values: `Editorial Tools, Reader Revenue, Data Technology=Data Tech, Identity, Advertising=Ads,
        Audio and Video=Video and Audio=Audio & Video`,
      lookAlikes: "Editorial, Reader Research",
      follows: "App",
    },
    { names: ["IaC"], values: "cdk, terraform=tf, cloudformation=cfn", present: 0.5 },
    { names: ["BackupEnabled"], values: "true=yes, false=no", present: 0.3, setsOff: true },
  ],
  council: [
    {
      names: ["Environment", "Env", "EnvironmentName"],
      values: "Production=Prod, Staging=Stg, Development=Dev, Pre-Production=Pre-Prod, Training",
      lookAlikes: "Non-Production, Staging2",
      inNames: 0.6,
    },
    {
      names: ["Department", "Dept", "Directorate"],
      values: `Housing, Adult Social Care=ASC, Revenues and Benefits=Revenues & Benefits, Parking,
        Information Technology=IT, Planning, Libraries=Library`,
      lookAlikes: "Hosting, Parks, Adult Learning",
    },
    {
      names: ["Application", "AppName"],
      values: `Repairs Hub, Council Tax, Bin Collections, Blue Badge, Document Upload=Doc Upload,
        Electoral Register, Customer Accounts=Cust Accounts`,
      lookAlikes: "Repairs API, Bin Corrections",
      inNames: 0.5,
    },
    { names: ["Confidentiality"], values: "Internal, Confidential, Public", present: 0.5 },
    { names: ["OOOShutdown"], values: "true, false", present: 0.3, setsOff: true },
    { names: ["WeekendPolicy"], values: "stop, run", present: 0.2, setsOff: true },
  ],
  biotech: [
    {
      names: ["env", "environment", "deployment_env"],
      values: "production=prod=prd, validation=val, development=dev, sandbox=sbx",
      lookAlikes: "preproduction, dev-gpu",
      inNames: 0.5,
    },
    {
      names: ["project", "project_name", "study"],
      values: `variant_calling, proteomics, single_cell, lab_notebook=eln, imaging, clinical_trials,
        sample_tracking, bioinformatics=bioinfo`,
      lookAlikes: "genomics, single_well, sample_racking",
      inNames: 0.5,
    },
    {
      names: ["cost_center", "cost_centre", "billing_code"],
      values: "RD-100, RD-110, GA-200, CL-300",
      lookAlikes: "RD-101, GA-020",
      follows: "project",
    },
    {
      names: ["owner", "owned_by"],
      values: "mei.chen@example.com, arjun.rao@example.com, lena.berg@example.com, informatics",
      lookAlikes: "wei.chen@example.com, lena.borg@example.com",
      present: 0.6,
    },
    { names: ["contains_phi"], values: "no=false, yes=true", present: 0.5 },
    { names: ["gxp"], values: "true=yes, false=no", present: 0.2 },
    { names: ["data_retention"], values: "seven-years, ninety-days", present: 0.3, setsOff: true },
  ],
  fintech: [
    {
      names: ["corp:environment", "corp:env", "Environment"],
      values: "prod=production, stage=staging=stg, dev=development, perf=performance, uat",
      lookAlikes: "prod-dr, nonprod, stage-b",
      inNames: 0.8,
    },
    {
      names: ["corp:service", "service", "service-name"],
      values: `card-issuing, kyc, payouts, fx-rates, reconciliation=recon, risk-engine,
        transaction-monitoring=txn-monitoring, statements, api-gateway=api-gw`,
      lookAlikes: "kyb, payins, tx-rates, settlements",
      inNames: 0.8,
    },
    {
      names: ["corp:team", "team", "squad"],
      values: `cards=cards-team, money-movement, financial-crime=fincrime, site-reliability-engineering=sre,
        core-banking, infrastructure=infra`,
      lookAlikes: "care, core-ranking",
      follows: "corp:service",
    },
    { names: ["managed-by", "provisioner"], values: "terraform=tf, pulumi, manual", present: 0.7 },
    { names: ["pci-scope"], values: "in-scope, out-of-scope, connected", present: 0.4 },
    { names: ["patch-window"], values: "early, late", present: 0.2, setsOff: true },
  ],
  retailer: [
    {
      names: ["Ambiente", "Environment", "env"],
      values: "PRD=PROD, HML=HOMOLOG, DEV=DESENV, QA",
      lookAlikes: "PRD2, HMG",
      inNames: 0.6,
    },
    {
      names: ["Projeto", "Project"],
      values: `Loja Virtual, Estoque, Pagamentos, Logística=Logistica, Fidelidade, Nota Fiscal=NF,
        Precificação=Precificacao`,
      lookAlikes: "Loja Física, Parcelamentos, Felicidade",
      inNames: 0.4,
    },
    {
      names: ["BusinessUnit", "BU"],
      values: "E-Commerce=Ecom, Stores, Supply Chain, Marketing=Mktg, Human Resources=HR",
      lookAlikes: "Stories, M-Commerce",
      follows: "Projeto",
    },
    { names: ["OS", "OperatingSystem"], values: "Linux, Windows=Win", present: 0.4 },
    { names: ["Desligar"], values: "true, false", present: 0.2, setsOff: true },
  ],
};
