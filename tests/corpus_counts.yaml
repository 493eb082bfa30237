Crux/psmconv-from-txt1.mzid.gz:
  error:
    evidence-position-invalid: 404
    evidence-repeated: 4
    modification-not-unknown: 65
    schema-attribute: 392
    schema-element: 9
    schema-value: 1
  warning:
    accession-shared: 148
    calculated-mz: 74
    fixed-modification-missing: 400
MS-GF+/201208-378803-msgf.mzid.gz:
  error:
    modification-not-unknown: 46
  warning:
    cv-ref-mismatch: 46
MS-GF+/201208-378803-msgf_20161026-2mmu-tryptic-many_mods.mzid.gz: {}
MS-GF+/IDFileConverter_26_input.mzid:
  warning:
    term-obsolete: 16
MS-GF+/MzIdentML_3runs.mzid:
  error:
    id-unique: 2
  warning:
    calculated-mz: 3
    decoy-flag-mixed: 1
    peptide-position: 1
    term-obsolete: 12
MS-GF+/searchgui_tinyspectra1.msgf.mzid.gz: {}
MS-GF+/test_msgf.mzid:
  error:
    enzyme-missed-cleavages: 1
    schema-element: 2
  warning:
    accession-shared: 1
    calculated-mz: 2
    fixed-modification-missing: 2
    term-misplaced: 2
    term-obsolete: 1
Mascot/carb.mzid:
  error:
    peptide-repeated: 3
  warning:
    organization-contact-term: 1
    person-contact-term: 1
MyriMatch/searchgui_tinyspectra1.myrimatch.mzid.gz:
  warning:
    peptide-position: 68
    precursor-tolerance: 8
OpenMS/DatabaseFilter_3.mzid:
  error:
    reference-dangling: 45
    schema-element: 1
    schema-value: 1
  warning:
    cv-ref-mismatch: 4
    modification-mass: 4
    rank-below-one: 1
    result-spectra-searched: 3
    spectrum-id-form: 69
OpenMS/FileInfo_14_input.mzid:
  warning:
    cv-ref-mismatch: 4
    modification-mass: 4
    rank-below-one: 1
    result-spectra-searched: 3
    spectrum-id-form: 69
OpenMS/IDFileConverter_9_output.mzid:
  error:
    cv-ref-undeclared: 1
    enzyme-undefined: 1
    evidence-position-missing: 3
    id-unique: 3
    schema-element: 3
    schema-value: 3
  warning:
    cv-ref-mismatch: 6
    precursor-tolerance: 2
    rank-below-one: 1
    spectra-location: 1
    spectrum-id-definition: 3
    term-misplaced: 1
OpenMS/PSMFeatureExtractor_2_out.mzid:
  error:
    software-name-term: 1
  warning:
    cv-ref-mismatch: 2
OpenPepXL/MzIdentML_XLMS_labelled.mzid.gz:
  warning:
    crosslink-search-ions: 1
    cv-ref-mismatch: 1
    reagent-undeclared: 1
    spectra-location: 1
    spectrum-id-list: 10
OpenPepXL/MzIdentML_XLMS_unlabelled.mzid:
  warning:
    crosslink-search-ions: 1
    cv-ref-mismatch: 1
    reagent-undeclared: 1
    spectra-format-extension: 1
OpenPepXL/OpenPepXLLF_output.mzid:
  warning:
    crosslink-search-ions: 1
    cv-ref-mismatch: 3
    reagent-undeclared: 1
OpenPepXL/XFDR_test_out1.mzid:
  warning:
    crosslink-search-ions: 1
    cv-ref-mismatch: 1
    reagent-undeclared: 1
    spectra-format-extension: 1
OpenXQuest/OpenProXL_output.mzid.gz:
  error:
    evidence-position-invalid: 4
  warning:
    calculated-mz: 3
    crosslink-search-ions: 1
    cv-ref-mismatch: 1
    precursor-tolerance: 6
    reagent-undeclared: 1
    spectrum-id-list: 17
PEAKS/test_peaks.mzid:
  error:
    schema-element: 3
  warning:
    organization-contact-term: 1
PRIDE-reader/F002553_samesets.mzid.gz:
  error:
    filter-empty: 1
    peptide-repeated: 162
  warning:
    organization-contact-term: 1
    person-contact-term: 2
    reagent-undeclared: 1
PRIDE-reader/denovo_minimal.mzid:
  warning:
    precursor-tolerance: 1
    term-name: 1
    term-only-free-text: 1
PRIDE-reader/duplicate_peptide_evidence.mzid:
  error:
    evidence-repeated: 1
    special-processing-missing: 1
  warning:
    enzymes-missing: 1
    precursor-tolerance: 1
    term-only-free-text: 1
PRIDE-reader/mgf_ecoli_dsso.mzid:
  error:
    modification-not-unknown: 4
    protein-role-missing: 12
  warning:
    crosslink-donor-choice: 6
    crosslinker-not-unknown: 17
    list-has-search: 1
    probability-range: 44
    reagent-acceptor-mass: 1
    reagent-term: 2
PRIDE-reader/mzml_ecoli_dsso.mzid:
  error:
    modification-not-unknown: 4
    protein-role-missing: 12
  warning:
    crosslink-donor-choice: 6
    crosslinker-not-unknown: 17
    list-has-search: 1
    probability-range: 44
    reagent-acceptor-mass: 1
    reagent-term: 2
PRIDE-reader/nonDefaultnamespace.mzid:
  warning:
    items-have-score: 1
    person-contact-term: 1
    spectrum-id-definition: 1
    term-name: 1
    term-only-free-text: 1
PSI-1.0/Mascot_NA_example.mzid:
  error:
    file-format: 1
PSI-1.1/55merge_omssa_include_fragmentation.mzid:
  error:
    evidence-position-invalid: 1
    no-threshold-fails: 99
  warning:
    calculated-mz: 99
    fixed-modification-missing: 9
    list-has-search: 1
    organization-contact-term: 1
    person-contact-term: 1
    term-misplaced: 198
PSI-1.1/Mascot_MSMS_example.mzid:
  error:
    enzyme-undefined: 1
  warning:
    calculated-mz: 1
    cv-ref-mismatch: 1
    enzyme-term-missing: 1
    item-evidence-peptide: 39
    modification-residue: 1
    organization-contact-term: 1
    person-contact-term: 1
PSI-1.1/Mascot_N15_example.mzid:
  error:
    peptide-repeated: 2
  warning:
    organization-contact-term: 2
    person-contact-term: 1
PSI-1.1/Mascot_NA_example.mzid:
  error:
    filter-empty: 1
  warning:
    organization-contact-term: 2
    person-contact-term: 2
PSI-1.1/Mascot_top_down_example.mzid:
  error:
    filter-empty: 1
  warning:
    calculated-mz: 4
    enzymes-missing: 1
    organization-contact-term: 2
    person-contact-term: 2
PSI-1.1/Sequest_example_ver1.1.mzid.gz:
  error:
    evidence-position-missing: 251
  warning:
    calculated-mz: 5
    fixed-modification-missing: 15
    item-evidence-peptide: 1
    modification-residue: 7
PSI-1.1/mascot_pmf_example.mzid.gz:
  error:
    enzyme-missed-cleavages: 1
    filter-empty: 1
  warning:
    organization-contact-term: 2
    person-contact-term: 2
    spectra-location: 1
    spectrum-id-form: 1
PSI-1.1/spectraST.mzid.gz:
  error:
    enzyme-missed-cleavages: 3
    evidence-position-missing: 5627
    modification-not-unknown: 39
    software-name-term: 4
  warning:
    calculated-mz: 461
    precursor-tolerance: 26
    spectrum-repeated: 2331
PSI-1.2/Fetal_Heartcombined_fdr_peptide_threshold_coord-1.2.mzid.gz:
  error:
    genome-chromosome-missing: 1
    peptide-repeated: 96
  warning:
    calculated-mz: 6001
    evidence-ref-incomplete: 10
    item-evidence-peptide: 810
    modification-mass: 39
PSI-1.2/OpenxQuest_example.mzid:
  error:
    spectrum-id-form: 1
  warning:
    calculated-mz: 2
    crosslink-search-ions: 1
    cv-ref-mismatch: 6
    modification-mass: 2
    precursor-tolerance: 2
    reagent-undeclared: 1
    spectrum-id-list: 1
PSI-1.2/OpenxQuest_example_added_annotations.mzid:
  error:
    spectrum-id-form: 1
  warning:
    calculated-mz: 2
    crosslink-search-ions: 1
    cv-ref-mismatch: 6
    modification-mass: 2
    precursor-tolerance: 5
    reagent-undeclared: 1
    spectrum-id-list: 1
PSI-1.2/PAnalyzer_rosetta_2a_uniprot.mzid.gz:
  error:
    filter-empty: 1
  warning:
    term-obsolete: 19
    term-value-type: 1
PSI-1.2/PIA_Rosetta_peak_list_2a_-_neat.mzid.gz:
  warning:
    no-threshold-non-leading: 56
    rank-below-one: 1
    term-value-type: 1
PSI-1.2/combined_1.2.mzid.gz:
  error:
    enzyme-undefined: 1
    no-threshold-fails: 11707
  warning:
    calculated-mz: 2942
    cv-ref-mismatch: 670
    item-evidence-peptide: 222
    modification-mass: 22
    modification-not-searched: 11
PSI-1.2/combined_fdr_1.2.mzid.gz:
  error:
    no-threshold-fails: 13631
    peptide-repeated: 60
  warning:
    calculated-mz: 3537
    evidence-ref-incomplete: 9
    item-evidence-peptide: 441
    modification-mass: 56
PSI-1.2/mzidLib_Rosetta2a_Ecoli_spectra_msgfplus_fdr_threshold_groups.mzid.gz:
  warning:
    term-value-type: 582
PSI-1.2/mzidLib_peaklist2a_plus_ecoli_versus_unimod_full_xtandem_fdr_threshold_groups.mzid.gz:
  error:
    enzyme-undefined: 1
  warning:
    peptide-scoring-undeclared: 1
    term-obsolete: 6
PSI-1.2/mzidLib_rosetta_2a_uniprot_proteogrouped.mzid.gz:
  error:
    filter-empty: 1
  warning:
    term-obsolete: 19
PSI-1.2/xiFDR-CrossLinkExample_single_run.mzid.gz:
  error:
    crosslink-donor-reagent: 197
    evidence-position-missing: 1272
    evidence-repeated: 137
    link-sites-miscounted: 1
    no-threshold-fails: 738
    protein-role-missing: 2
  warning:
    crosslink-donor-choice: 15
    crosslink-search-ions: 1
    item-evidence-peptide: 1
    list-has-search: 1
    modification-not-searched: 164
    reagent-term: 4
    term-value-type: 4
PSI-1.3/Xlink_EDC_mzIdentML_1_3_0_draft.mzid:
  error:
    peptide-repeated: 1
    spectrum-id-form: 16
  warning:
    crosslink-fdr-separation: 1
    organization-contact-term: 1
    person-contact-term: 2
PSI-1.3/multiple_spectra_per_id_1_3_0_draft.mzid:
  error:
    crosslink-pair-experimental-mz: 2
    evidence-position-missing: 6
    reagent-acceptor-mass: 2
    software-name-term: 1
  warning:
    crosslink-donor-choice: 1
    crosslink-fdr-separation: 3
    enzymes-missing: 3
    precursor-tolerance: 1
    term-misplaced: 6
    term-name: 10
PSI-1.3/noncovalently_assoc_1_3_0_draft.mzid:
  error:
    protein-role-missing: 2
    schema-value: 2
  warning:
    crosslink-fdr-separation: 1
    list-has-search: 1
    term-misplaced: 2
PSI-1.3/scores_and_thresholds_1_3_0_draft.mzid:
  error:
    protein-role-missing: 2
    reagent-acceptor-mass: 1
    reagent-value: 1
    term-unknown: 1
  warning:
    crosslink-fdr-separation: 1
    interaction-agreement: 1
    list-has-search: 1
    modification-declared-residue: 1
    probability-range: 1
    term-name: 2
PeptideShaker/test_id.mzid:
  error:
    reference-dangling: 36
    schema-element: 1
ProteinExtractor/test.explicit-ns.mzid:
  error:
    enzyme-missed-cleavages: 2
    evidence-repeated: 1
  warning:
    calculated-mz: 1
    evidence-ref-incomplete: 4
    peptide-position: 11
    precursor-tolerance: 1
    term-obsolete: 1
XTandem-mzidLib/55merge_tandem_WITH_SUBSTITUTIONS.xml.mzid.gz:
  warning:
    calculated-mz: 1
    list-has-search: 1
    modification-not-searched: 2
    spectra-format-extension: 1
XTandem-mzidLib/proteogrouper_out.xml.mzid.gz:
  error:
    file-malformed: 1
unknown/IDFileConverter_23_input.mzid.gz:
  error:
    evidence-position-invalid: 300
    modification-not-unknown: 143
    peptide-repeated: 83
    reference-dangling: 2
    schema-attribute: 450
    schema-element: 7
  warning:
    accession-shared: 245
    calculated-mz: 16
    fixed-modification-missing: 368
    item-evidence-peptide: 30
    modification-residue: 2
xQuest-OpenMS-XFDR/XFDR_test_out3.mzid.gz:
  error:
    evidence-position-missing: 819
    software-name-term: 1
  warning:
    crosslink-search-ions: 1
    cv-ref-mismatch: 1
    decoy-flag-mixed: 2
    reagent-undeclared: 1
    spectra-location: 1
    spectrum-id-definition: 310
xiFDR/xiFDR-CrossLinkExample.mzid.gz:
  error:
    crosslink-acceptor-reagent: 5605
    evidence-position-missing: 12813
    evidence-repeated: 874
    link-sites-miscounted: 1
    modification-not-unknown: 1312
    no-threshold-fails: 11632
    spectrum-id-form: 5836
  warning:
    calculated-mz: 2875
    crosslink-donor-choice: 330
    crosslink-search-ions: 1
    crosslinker-not-unknown: 534
    item-evidence-peptide: 4
    modification-not-searched: 5
    reagent-undeclared: 1
    spectra-location: 1
    term-name: 11862
    term-value-type: 4
xiFDR/xifdr_test.mzid:
  error:
    crosslink-extension: 1
    no-threshold-fails: 2
    protein-role-missing: 15
    reagent-term: 1
  warning:
    calculated-mz: 18
    crosslink-donor-choice: 1
    list-has-search: 1
    probability-range: 42
    residue-pair-unsupported: 1
