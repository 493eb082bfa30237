# What MIAPE demands beyond terms.
rules_version: 1
acts: exporter
base: annotated.mzid
define:
  - &source {document: miape, section: coded rules}
  - &fingerprint ["SearchType/MS:1001081", "SearchType/MS:1001584"]
rules:
  - id: miape-software-version
    about: Each AnalysisSoftware has a version.
    level: MUST
    source: *source
    at: AnalysisSoftware
    require: {matches: {"@version": '\S'}}
    message: "The software {id} has no version."
    hint: Write the version that was run in the attribute `version`.
    examples:
      pass: name="xi" version="1"
      fail: name="xi"

  - id: miape-software-contact
    about: Each AnalysisSoftware names who makes it.
    level: MUST
    source: *source
    at: AnalysisSoftware
    require: ContactRole
    message: "The software {id} has no ContactRole."
    hint: Add a ContactRole that refers to its maker, with the role MS:1001267 (software vendor).
    examples:
      pass: <ContactRole contact_ref="maker"> … </ContactRole>
      fail: ""

  - id: miape-provider
    about: The file has a Provider, with a contact.
    level: MUST
    source: *source
    each:
      - {at: /MzIdentML, require: Provider}
      - {at: Provider, require: ContactRole}
    message: "{element} has no {missing}, so the file does not say who is responsible for it."
    hint: Add a Provider whose ContactRole refers to a Person of the AuditCollection.
    examples:
      pass: <Provider id="provider"> … </Provider>
      fail: ""

  - id: miape-provider-details
    about: The provider has a name, an organisation and an e-mail address.
    level: MUST
    source: *source
    check: miape.provider-details
    message: "The provider's contact '{contact}' lacks {missing}."
    hint: >-
      Give the Person a name, MS:1000589 (contact email), and an Affiliation to an Organization that
      has a name. The organisation's e-mail address will also do.
    examples:
      pass: <Affiliation organization_ref="lab"/>
      fail: ""

  - id: miape-tolerances
    about: A search has a parent tolerance and, unless it is a mass fingerprint, a fragment tolerance.
    level: MUST
    source: *source
    at: SpectrumIdentificationProtocol
    each:
      - require: ParentTolerance
      - {when: {lacks: *fingerprint}, require: FragmentTolerance}
    message: "The protocol {id} has no {missing}."
    hint: Add it, with a plus value, a minus value and their unit.
    repair:
      about: It asks for each tolerance that is missing, and suggests none.
      use: tolerances
      asks: true
    examples:
      pass: <FragmentTolerance> … </FragmentTolerance>
      fail: ""
      answers: {fragment-tolerance: 0.02 Da}
      fixed: minus value" value="0.02" unitCvRef="UO" unitAccession="UO:0000221" unitName="dalton"/>
      # Nothing in the file shows the tolerance.
      near_miss:
        - ['<FragmentTolerance> … </FragmentTolerance>', ""]

  - id: miape-enzyme
    about: A search names its enzyme.
    level: MUST
    source: *source
    at: SpectrumIdentificationProtocol
    require: Enzymes
    message: "The protocol {id} has no Enzymes."
    hint: Add the Enzyme. Where none was used, name it MS:1001955 (no cleavage) or MS:1001956 (unspecific cleavage).
    examples:
      pass: <Enzymes> … </Enzymes>
      fail: ""

  - id: miape-cleavage-site
    about: An enzyme that cleaves at particular sites has a SiteRegexp.
    level: MUST
    source: *source
    at: Enzyme
    when: {lacks: {in: EnzymeName, term: ["MS:1001091", "MS:1001955", "MS:1001956"]}}
    require: SiteRegexp
    message: "The Enzyme {id} has no SiteRegexp."
    hint: Add the regular expression of the sites that were searched. `xlvalidate cv show` gives a known enzyme's.
    examples:
      pass: <SiteRegexp>(?&lt;=[KR])(?!P)</SiteRegexp>
      fail: ""

  - id: miape-database
    about: The file describes the database that was searched.
    level: MUST
    source: *source
    at: Inputs
    require: SearchDatabase
    message: Inputs has no SearchDatabase.
    hint: Add a SearchDatabase, with its name, location and version.
    examples:
      pass: <SearchDatabase id="sdb" … </SearchDatabase>
      fail: ""
      also: [reference-dangling]
