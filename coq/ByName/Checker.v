(** * The checker for [lazy] and [head], and its soundness *)

From Diacritic.ByName Require Export Rules Rows.

(** What [y t1 .. tn] and [y s1 .. sn] owe. *)
Fixpoint arguments (n m : term) : option (list obligation) :=
  match n, m with
  | Var x, Var y => if x =? y then Some [] else None
  | App n t, App m s => option_map (fun os => os ++ [(NthArgument (S (length os)), (t, s))]) (arguments n m)
  | _, _ => None
  end.

Definition abstraction_body (t : term) : option term := match t with Lam body => Some body | _ => None end.

Definition row (v : variant) (t s : term) : option (list obligation) :=
  match abstraction_body t, abstraction_body s, v with
  | Some a, Some b, _ => Some [(Body, (a, b))]
  | Some h, None, Head => Some [(Body, (h, applied s))]
  | None, Some h, Head => Some [(Body, (applied t, h))]
  | None, None, _ => arguments t s
  | _, _, Lazy => None
  end.

Definition premises (v : variant) (f : technique) : premises_of :=
  match f with
  | ByRefl => refl_rule
  | ByDiverge c d => diverge_rule (certifies v) c d
  | ByRed m n => red_rule (next v) m n
  | ByBeta ps qs => beta_rule ps qs
  | ByLam => lam_rule
  | BySubst ps qs => subst_rule ByName (fun t => t) ps qs
  | ByApp => app_rule
  | _ => fun _ => None
  end.

Definition by_name (v : variant) : calculus := Build_calculus ByName (next v) (row v) (premises v) unknowns_rule.

Lemma abstraction_body_some t body : abstraction_body t = Some body -> t = Lam body.
Proof. destruct t; now intros [= ->]. Qed.

Lemma arguments_fit Q f n : laws f -> forall m os,
  arguments n m = Some os -> Forall (fun o => always laws Q (snd o)) os -> exists x, spines Q x (f n) (f m).
Proof.
  intros Hf. induction n as [x | | n IH t _ | | | | | | | |]; intros [y | | m s | | | | | | | |] os; try easy; cbn.
  - destruct (Nat.eqb_spec x y) as [<- |]; [intros _ _ | easy].
    destruct Hf as [theta gamma sigma _ _ Hsigma]. cbn. destruct (Hsigma x) as [z ->]. eauto.
  - intros (earlier & E & ->)%option_map_some [Hearlier H%Forall_inv]%Forall_app.
    destruct (IH _ _ E Hearlier) as [x Hx]. specialize (H f Hf). destruct Hf. exists x. now constructor.
Qed.

Lemma fits_by_eta R h n f :
  symmetric R -> next Head (Lam h) = Normal -> next Head n = Normal -> abstraction_body n = None ->
  always laws (derived Head Body R) (h, applied n) -> laws f ->
  fits Head R (f (Lam h)) (f n) /\ fits Head R (f n) (f (Lam h)).
Proof.
  intros HR [k Hh]%within_normal%next_head_normal [_ [_ x n' Hn |]]%next_head_normal; [intros _ H | easy].
  intros [theta gamma sigma Htheta Hgamma Hsigma]. destruct (Hsigma x) as [y Hy].
  apply (neutral_inst theta gamma _ _ _ _) with (2 := Hy) in Hn.
  apply (always_under _ _ _ theta gamma sigma) in H; auto. cbn [fst snd] in H. rewrite inst_applied in H.
  split; [now apply (eta_left _ _ y) |].
  apply (eta_right _ _ y k); [easy | easy | apply (head_normal_instance _ _ Hh); auto | now apply derived_symmetric].
Qed.

Lemma row_fits v R t s os f :
  symmetric R -> next v t = Normal -> next v s = Normal -> row v t s = Some os ->
  Forall (fun o => always laws (derived v Body R) (snd o)) os -> laws f -> fits v R (f t) (f s) /\ fits v R (f s) (f t).
Proof.
  intros HR Ht Hs. pose proof (derived_symmetric v Body R HR) as Hmirror. unfold row.
  destruct (abstraction_body t) as [a |] eqn:Ea, (abstraction_body s) as [b |] eqn:Eb;
    try apply abstraction_body_some in Ea as ->; try apply abstraction_body_some in Eb as ->.
  - intros [= <-] H%Forall_inv [theta gamma sigma Htheta Hgamma Hsigma].
    apply (always_under _ _ _ theta gamma sigma) in H; auto. split; apply bodies_fit; auto.
  - destruct v; [easy |]. intros [= <-] H%Forall_inv. now apply fits_by_eta.
  - destruct v; [easy |]. intros [= <-] H%Forall_inv%(always_mirror _ _ _ Hmirror) Hf. now apply and_comm, fits_by_eta.
  - intros E H Hf. destruct (arguments_fit _ f _ Hf _ _ E H) as [x Hx]. eauto using spines_fit, spines_mirror.
Qed.

Lemma premises_justified v R l f : justified laws (derived v l R) (premises v f).
Proof.
  pose proof (derived_closed v l R) as HT. destruct f; try easy; cbn [premises].
  - apply refl_justified, (closed_refl HT).
  - apply (diverge_justified _ _ (step v)); [apply certifies_sound |].
    intros t s Ht Hs. apply (HT Diverge I). constructor; now apply diverges_endless.
  - apply (red_justified _ _ (step v)); [apply next_sound |]. eauto using (closed_beta HT), steps_standard.
  - apply beta_justified, (closed_beta HT).
  - apply lam_justified, (closed_lam HT).
  - apply subst_justified; [easy |]. intros t s a b _ _. apply (closed_open HT).
  - apply app_justified, (closed_app HT).
Qed.

Theorem by_name_sound v : sound_calculus (by_name v) laws (step v) (bisimilar v) (derived v) (fits v).
Proof.
  assert (Hsymmetric : symmetric (bisimilar v)) by apply bisimilar_symmetric. split.
  - apply renaming_always.
  - apply instance_always. intros sigma t s _. apply bisimilar_subst.
  - apply next_sound.
  - intros R t s os HR Ht Hs Hrow H. split; intros f Hf; now apply (row_fits v R t s os f).
  - intros R l f goal ps _. apply premises_justified.
  - apply unknowns_justified.
  - intros l. apply closure_base.
  - apply derived_symmetric.
  - exact Hsymmetric.
  - apply bisimilar_transitive, similar_transitive.
  - intros R HR Hpays t s H. split; apply (derived_similar v R Hpays); [exact H |].
    apply derived_symmetric; [| exact H]. intros a b []; [left | right]; auto.
Qed.
