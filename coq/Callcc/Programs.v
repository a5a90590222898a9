(** * Programs, program contexts and context substitution: section 5.2 of the paper

    The program [c[t]] is [Abort (Some c) t], and [top[t]] is [Abort None t].
    Nothing binds a context variable, so a fresh one is just a number that does not occur. *)

From Diacritic.Kernel Require Export Rules Separation.

(** [c[E]], or with [None] [E] alone. *)
Definition program_context : Type := option nat * context.

Definition within (F : program_context) (t : term) : term := Abort (fst F) (plug (snd F) t).

(** [c[_]] *)
Definition named (c : nat) : program_context := (Some c, []).

Definition is_program (p : term) : bool := match p with Abort _ _ => true | _ => false end.

Definition evaluates (F : program_context) := pure ByValue (snd F).

(** [F[x]], for a fresh [x] *)
Definition filled (F : program_context) : term := Abort (fst F) (plugged (snd F)).

Lemma evaluates_named c : evaluates (named c).
Proof. constructor. Qed.

(** ** Substitution for variables *)

Definition subst_around (sigma : substitution) (F : program_context) : program_context :=
  (fst F, subst_context sigma (snd F)).

Definition lift_around : program_context -> program_context := subst_around (renaming S).

Lemma subst_within sigma F t : subst sigma (within F t) = within (subst_around sigma F) (subst sigma t).
Proof. unfold within. cbn. now rewrite subst_plug. Qed.

Lemma subst_filled sigma F : subst (up sigma) (filled F) = filled (subst_around sigma F).
Proof. unfold filled. cbn [subst]. now rewrite subst_plugged. Qed.

Lemma open_filled F t : open (filled F) t = within F t.
Proof. unfold within. now rewrite <- open_plugged. Qed.

Lemma subst_around_var F : subst_around Var F = F.
Proof. destruct F. unfold subst_around. now rewrite subst_context_identity. Qed.

Lemma evaluates_subst sigma F : values sigma -> evaluates F -> evaluates (subst_around sigma F).
Proof. apply (pure_subst ByValue). Qed.

(** ** Instances *)

Definition inst_around theta gamma sigma (F : program_context) : program_context :=
  let inner := inst_context theta gamma sigma (snd F) in
  match fst F with
  | None => (None, inner)
  | Some c => (fst (programs theta c), inner ++ subst_context gamma (snd (programs theta c)))
  end.

Lemma inst_within theta gamma sigma F t :
  inst theta gamma sigma (within F t) = within (inst_around theta gamma sigma F) (inst theta gamma sigma t).
Proof. destruct F as [[c |] E]; unfold within; cbn; now rewrite inst_plug, ?plug_app. Qed.

Lemma inst_filled theta gamma sigma F :
  inst theta (lifted gamma) (up sigma) (filled F) = filled (inst_around theta gamma sigma F).
Proof.
  destruct F as [[c |] E]; unfold filled, inst_around; cbn [inst fst snd]; rewrite inst_plugged; [| reflexivity].
  rewrite plugged_app. do 2 f_equal. symmetry. apply subst_context_of_subst. intros x. symmetry. apply lift_subst.
Qed.

(** Every unknown context and every context variable stands for an evaluation context. *)
Definition sorted (theta : valuation) := admissible ByValue theta /\ forall c, evaluates (programs theta c).

(** A program context that may have unknown contexts in it. *)
Definition is_pattern (F : program_context) := all_frames (is_pure_pattern ByValue) (snd F).

Lemma evaluates_inst theta gamma sigma F :
  sorted theta -> values gamma -> values sigma -> is_pattern F -> evaluates (inst_around theta gamma sigma F).
Proof.
  intros [Hcontexts Hprograms] Hgamma Hsigma HF%(pure_inst ByValue theta gamma sigma); try assumption.
  destruct F as [[c |] E]; [| exact HF]. apply all_frames_app; [exact HF | now apply evaluates_subst].
Qed.

(** ** Fresh context variables *)

Fixpoint context_variables (t : term) : list nat :=
  match t with
  | Var _ | Shift | Callcc | Do _ => []
  | Lam t | Reset t | Abort None t | Plug _ t => context_variables t
  | Abort (Some c) t => c :: context_variables t
  | App t s => context_variables t ++ context_variables s
  | Handle t cs r =>
      let clause (c : string * term) := let (_, s) := c in context_variables s in
      context_variables t ++ flat_map clause cs ++ context_variables r
  | Unknown _ ts => flat_map context_variables ts
  end.

Definition is_fresh (c : nat) (t s : term) : bool := negb (existsb (Nat.eqb c) (context_variables (App t s))).

Definition fresh (t s : term) : nat := S (list_max (context_variables (App t s))).

Lemma fresh_is_fresh t s : is_fresh (fresh t s) t s = true.
Proof.
  apply negb_true_iff, not_true_is_false. intros (c & Hc & E%Nat.eqb_eq)%existsb_exists. unfold fresh in E.
  pose proof (proj1 (list_max_le (context_variables (App t s)) _) (le_n _)) as Hmax.
  rewrite Forall_forall in Hmax. apply Hmax in Hc. rewrite <- E in Hc. exact (Nat.nle_succ_diag_l _ Hc).
Qed.

Lemma inst_valuation_ext theta theta' t :
  (forall u n, terms theta u n = terms theta' u n) -> (forall e, contexts theta e = contexts theta' e) ->
  Forall (fun c => programs theta c = programs theta' c) (context_variables t) ->
  forall gamma sigma, inst theta gamma sigma t = inst theta' gamma sigma t.
Proof.
  intros Hterms Hcontexts.
  induction t as [| | | | | | [c |] t IH | | t cs r IHt IHcs IHr | u ts IH |] using term_induction;
    cbn [inst context_variables]; rewrite ?Forall_app, ?Forall_flat_map, ?Hterms, ?Hcontexts;
    try solve [intros; f_equal; intuition].
  - intros [-> H]%Forall_cons_iff gamma sigma. now rewrite IH.
  - intros (Ht & Hcs & Hr) gamma sigma. f_equal; auto.
    apply on_clauses_ext. rewrite Forall_forall in *. intros [l s] Hin. exact (IHcs _ Hin (Hcs _ Hin) _ _).
  - intros H gamma sigma. do 2 f_equal. apply map_ext_in. rewrite Forall_forall in IH, H. auto.
Qed.

Definition context_substitution := nat -> program_context.

Definition update (kappa : context_substitution) (c : nat) (F : program_context) : context_substitution :=
  fun d => if c =? d then F else kappa d.

Definition with_programs (theta : valuation) (kappa : context_substitution) : valuation :=
  {| terms := terms theta; contexts := contexts theta; programs := kappa |}.

Lemma is_fresh_sym c t s : is_fresh c t s = is_fresh c s t.
Proof. unfold is_fresh. cbn. now rewrite !existsb_app, orb_comm. Qed.

(** A fresh context variable may stand for any program context. *)
Lemma inst_fresh theta gamma sigma c F t s : is_fresh c t s = true ->
  inst (with_programs theta (update (programs theta) c F)) gamma sigma (Abort (Some c) t)
  = within (subst_around gamma F) (inst theta gamma sigma t).
Proof.
  unfold is_fresh. cbn [context_variables]. rewrite existsb_app. intros [Hfresh _]%negb_true_iff%orb_false_elim.
  cbn [inst]. rewrite (inst_valuation_ext _ theta); try reflexivity.
  - cbn. unfold update. now rewrite Nat.eqb_refl.
  - apply Forall_forall. intros d Hd. cbn. unfold update. destruct (c =? d) eqn:E; [| reflexivity].
    now rewrite (proj2 (existsb_exists _ _)) in Hfresh by eauto.
Qed.

(** ** Context substitution: an instance that leaves the unknowns as they are *)

Definition keeping : context_substitution -> valuation := with_programs (keeping_unknowns (fun c => c)).

Definition substc (kappa : context_substitution) : term -> term := inst (keeping kappa) Var Var.
Definition substc_around (kappa : context_substitution) := inst_around (keeping kappa) Var Var.
Definition lifted_contexts (kappa : context_substitution) : context_substitution := fun c => lift_around (kappa c).

Lemma keeping_unknown kappa gamma sigma u ts :
  inst (keeping kappa) gamma sigma (Unknown u ts) = Unknown u (map (inst (keeping kappa) gamma sigma) ts).
Proof.
  cbn. f_equal. induction ts as [| t ts IH]; [reflexivity |].
  cbn. f_equal. rewrite <- seq_shift, !map_map in *. exact IH.
Qed.

Lemma keeping_named t : forall gamma sigma, inst (keeping named) gamma sigma t = subst sigma t.
Proof.
  induction t as [| | | | | | [c |] | | | |] using term_induction; intros; rewrite ?keeping_unknown;
    cbn; f_equal; try memberwise; auto.
Qed.

Lemma keeping_subst kappa tau t : forall gamma gamma' sigma, (forall x, subst gamma' (tau x) = gamma x) ->
  inst (keeping kappa) gamma sigma t = inst (keeping (fun c => subst_around tau (kappa c))) gamma' sigma t.
Proof.
  induction t as [| | | | | | [c |] | | | |] using term_induction; intros gamma gamma' sigma Hgamma;
    rewrite ?keeping_unknown; cbn; f_equal; try memberwise; auto using lifted_subst.
  f_equal; [symmetry; now apply subst_context_of_subst | auto].
Qed.

Lemma keeping_substc kappa gamma t :
  inst (keeping kappa) gamma Var t = substc (fun c => subst_around gamma (kappa c)) t.
Proof. apply keeping_subst. intros x. apply subst_var. Qed.

Lemma substc_named t : substc named t = t.
Proof. unfold substc. now rewrite keeping_named, subst_var. Qed.

Lemma substc_lifted kappa t : substc (lifted_contexts kappa) t = inst (keeping kappa) (lifted Var) (up Var) t.
Proof. unfold lifted_contexts, lift_around. rewrite <- keeping_substc. apply inst_ext; now intros [| x]. Qed.

Lemma substc_within kappa F t : substc kappa (within F t) = within (substc_around kappa F) (substc kappa t).
Proof. apply inst_within. Qed.

Lemma substc_program kappa c t : substc kappa (Abort (Some c) t) = within (kappa c) (substc kappa t).
Proof. unfold substc. cbn. now rewrite subst_context_identity. Qed.

Lemma substc_applied kappa v : substc (lifted_contexts kappa) (applied v) = applied (substc kappa v).
Proof. rewrite substc_lifted. apply inst_applied. Qed.

Lemma substc_filled kappa F : substc (lifted_contexts kappa) (filled F) = filled (substc_around kappa F).
Proof. rewrite substc_lifted. apply inst_filled. Qed.

Lemma substc_fresh kappa c F t s :
  is_fresh c t s = true -> substc (update kappa c F) (Abort (Some c) t) = within F (substc kappa t).
Proof. intros H. rewrite <- (subst_around_var F) at 2. exact (inst_fresh (keeping kappa) Var Var c F t s H). Qed.

Lemma is_value_substc kappa t : is_value (substc kappa t) = is_value t.
Proof. now destruct t as [| | | | | | [c |] | | | |]. Qed.

Lemma value_substc kappa v : value v -> value (substc kappa v).
Proof. unfold value. now rewrite is_value_substc. Qed.

Definition all_evaluate (kappa : context_substitution) := forall c, evaluates (kappa c).

Lemma evaluates_substc kappa F : all_evaluate kappa -> evaluates F -> evaluates (substc_around kappa F).
Proof.
  intros Hkappa HF. assert (Hinner : pure ByValue (inst_context (keeping kappa) Var Var (snd F))).
  { induction HF as [| f E Hf _ IH]; [constructor |]. destruct f; try easy; constructor; auto. now apply value_substc. }
  destruct F as [[c |] E]; [| exact Hinner]. apply all_frames_app; [exact Hinner | now apply evaluates_subst].
Qed.

Global Hint Resolve evaluates_named evaluates_subst evaluates_substc value_substc : core.
