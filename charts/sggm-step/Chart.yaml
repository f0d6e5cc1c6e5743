apiVersion: v2
name: sggm-step
description: Argo Workflows templates that fit stratified Gaussian graphical models to expression data in S3
type: application
version: 0.1.0
appVersion: 0.1.0
keywords: [argo-workflows, bioinformatics, gene-networks]
