(** * The techniques that only the calculi by name have: [beta] and [unknowns] *)

From Coq Require Cantor.
From Diacritic.ByName Require Export Similarity.

(** ** [beta] *)

Section Parameters.
  Variable contract : position -> term -> option term.

  Fixpoint contract_among (p : position) (ts : list term) : option (list term) :=
    match ts with
    | [] => None
    | t :: ts =>
        if (p <? size t)%N then option_map (fun u => u :: ts) (contract p t)
        else option_map (cons t) (contract_among (p - size t)%N ts)
    end.
End Parameters.

(** [t] with the redex at [p] contracted. *)
Fixpoint contract (p : position) (t : term) : option term :=
  if (p =? 0)%N then match t with App (Lam body) s => Some (open body s) | _ => None end else
  let p := (p - 1)%N in
  match t with
  | Lam t => option_map Lam (contract p t)
  | App t s =>
      if (p <? size t)%N then option_map (fun u => App u s) (contract p t)
      else option_map (App t) (contract (p - size t)%N s)
  | Unknown u ts => option_map (Unknown u) (contract_among contract p ts)
  | Plug e t => option_map (Plug e) (contract p t)
  | _ => None
  end.

(** Each position counts in the term as it then stands. *)
Fixpoint contract_all (ps : list position) (t : term) : option term :=
  match ps with
  | [] => Some t
  | p :: ps => match contract p t with Some u => contract_all ps u | None => None end
  end.

Definition beta_rule (ps qs : list position) : premises_of := fun goal =>
  match contract_all ps (fst goal), contract_all qs (snd goal) with
  | Some t, Some s => Some [(t, s)]
  | _, _ => None
  end.

Lemma option_map_some {A B} (f : A -> B) o b : option_map f o = Some b -> exists a, o = Some a /\ b = f a.
Proof. destruct o; [intros [= <-]; eauto | easy]. Qed.

Lemma standard_parameters ts ss rest :
  Forall2 standard ts ss -> forall x, parameters ts rest x ==> parameters ss rest x.
Proof. induction 1 as [| t s ts ss H _ IH]; [auto | intros [| x]; [exact H | apply IH]]. Qed.

Lemma contract_among_sound ts f :
  Forall (fun t => forall p u, contract p t = Some u -> always laws standard (t, u)) ts -> laws f ->
  forall p us, contract_among contract p ts = Some us ->
  length ts = length us /\ Forall2 standard (map f ts) (map f us).
Proof.
  intros H Hf. induction H as [| t ts Ht _ IH]; intros p us; cbn; [easy |]. destruct (p <? size t)%N.
  - intros (u & Hu%Ht & ->)%option_map_some. split; [reflexivity |]. constructor; [exact (Hu f Hf) |].
    clear. induction ts; constructor; auto.
  - intros (ss & [Hlength Hss]%IH & ->)%option_map_some. cbn. auto.
Qed.

Lemma contract_sound t : forall p u, contract p t = Some u -> always laws standard (t, u).
Proof.
  induction t as [| t IH | t s IHt IHs | | | | | | | k ts IH | e t IH] using term_induction;
    intros p u; cbn [contract]; destruct (p =? 0)%N; try easy.
  - intros (a & H%IH & ->)%option_map_some f []. apply standard_lam. now apply (always_under _ _ _ _ _ _ H).
  - destruct t; try easy. intros [= <-] f []. cbn [fst snd]. rewrite inst_open. apply run_standard, star_one, beta.
  - destruct (_ <? _)%N; [intros (a & H%IHt & ->)%option_map_some | intros (a & H%IHs & ->)%option_map_some];
      intros f Hf; specialize (H f Hf); destruct Hf; cbn; auto.
  - intros (us & H & ->)%option_map_some f Hf. destruct (contract_among_sound _ f IH Hf _ _ H) as [Hlength Hus].
    destruct Hf. cbn. rewrite Hlength. auto using standard_subst, standard_parameters.
  - intros (a & H%IH & ->)%option_map_some f Hf. specialize (H f Hf). destruct Hf.
    apply standard_plug; [now apply pure_subst | exact H].
Qed.

Lemma contract_all_sound (P : term -> Prop) f ps : laws f -> (forall t u, t ==> u -> P u -> P t) ->
  forall t u, contract_all ps t = Some u -> P (f u) -> P (f t).
Proof.
  intros Hf HP. induction ps as [| p ps IH]; intros t u; cbn; [now intros [= ->] |].
  destruct (contract p t) as [a |] eqn:E; [| easy]. pose proof (contract_sound _ _ _ E f Hf). eauto.
Qed.

Lemma beta_justified (Q : rel term) ps qs :
  (forall t t' s s', t ==> t' -> s ==> s' -> Q t' s' -> Q t s) -> justified laws Q (beta_rule ps qs).
Proof.
  intros HQ [t s] premises. unfold beta_rule. cbn [fst snd].
  destruct (contract_all ps t) as [t' |] eqn:Et, (contract_all qs s) as [s' |] eqn:Es; try easy.
  intros [= <-] H%Forall_inv f Hf. cbn [fst snd].
  apply (contract_all_sound (fun a => Q a (f s)) f ps Hf) with (2 := Et); [eauto |].
  apply (contract_all_sound (Q (f t')) f qs Hf) with (2 := Es); [eauto | exact (H f Hf)].
Qed.

(** ** [unknowns] *)

(** [t] with [f s1 .. sn] for each [?u[s1, .., sn]], where [f] is the variable [fresh u n]. [xi] renames the others. *)
Fixpoint with_functions (xi : nat -> nat) (fresh : nat -> nat -> nat) (t : term) : term :=
  match t with
  | Var x => Var (xi x)
  | Lam t => Lam (with_functions (under xi) (fun u n => S (fresh u n)) t)
  | App t s => App (with_functions xi fresh t) (with_functions xi fresh s)
  | Unknown u ts => fold_left App (map (with_functions xi fresh) ts) (Var (fresh u (length ts)))
  | Plug e t => Plug e (with_functions xi fresh t)
  | _ => t
  end.

Fixpoint has_unknown_term (t : term) : bool :=
  match t with
  | Lam t | Plug _ t => has_unknown_term t
  | App t s => has_unknown_term t || has_unknown_term s
  | Unknown _ _ => true
  | _ => false
  end.

(** The variables of the law become the even ones, and its unknowns the odd ones. *)
Definition as_variables : term -> term := with_functions (fun x => 2 * x) (fun u n => S (2 * Cantor.to_nat (u, n))).

Definition unknowns_rule (goal : pair) : option pair :=
  if has_unknown_term (fst goal) || has_unknown_term (snd goal) then Some (both as_variables goal) else None.

(** [\x1 .. xn. body], where [body] has [given] and then [x1 .. xn] for its parameters. *)
Fixpoint curried (n : nat) (given : list term) (gamma : substitution) (body : term) : term :=
  match n with
  | 0 => subst (parameters given gamma) body
  | S n => Lam (curried n (map lift given ++ [Var 0]) (lifted gamma) body)
  end.

Lemma subst_curried body n : forall tau given gamma gamma', (forall x, subst tau (gamma x) = gamma' x) ->
  subst tau (curried n given gamma body) = curried n (map (subst tau) given) gamma' body.
Proof.
  induction n as [| n IH]; intros tau given gamma gamma' H; cbn [curried subst].
  - now apply subst_of_subst, (parameters_map (subst tau)).
  - rewrite (IH _ _ _ _ (lifted_after _ _ _ H)), map_app, !map_map. do 3 f_equal. apply map_ext, subst_up_lift.
Qed.

Lemma star_arguments ts : forall t u, t -->* u -> fold_left App ts t -->* fold_left App ts u.
Proof. induction ts; cbn; auto using star_function. Qed.

Lemma standard_arguments ts ss :
  Forall2 standard ts ss -> forall t s, t ==> s -> fold_left App ts t ==> fold_left App ss s.
Proof. induction 1; cbn; auto. Qed.

Lemma curried_applied gamma body ts : forall given,
  fold_left App ts (curried (length ts) given gamma body) -->* subst (parameters (given ++ ts) gamma) body.
Proof.
  induction ts as [| t ts IH]; intros given; [now rewrite app_nil_r |]. cbn [length curried fold_left].
  eapply star_trans; [apply star_arguments, star_one, beta |]. unfold open.
  rewrite (subst_curried _ _ _ _ _ gamma), map_app, map_map by (intros x; apply open_lift).
  rewrite (map_ext _ _ (fun a => open_lift a t)), map_id.
  specialize (IH (given ++ [t])). now rewrite <- app_assoc in IH.
Qed.

Lemma inst_arguments theta gamma sigma ts : forall t,
  inst theta gamma sigma (fold_left App ts t)
  = fold_left App (map (inst theta gamma sigma) ts) (inst theta gamma sigma t).
Proof. induction ts as [| s ts IH]; intros t; [reflexivity | apply IH]. Qed.

(** An instance of the law is a reduct of an instance of the premise. *)
Lemma with_functions_reduces theta t : admissible ByName theta -> forall xi fresh gamma sigma tau,
  (forall x, tau (xi x) = sigma x) -> (forall u n, tau (fresh u n) = curried n [] gamma (terms theta u n)) ->
  inst theta gamma tau (with_functions xi fresh t) ==> inst theta gamma sigma t.
Proof.
  intros Htheta. induction t as [| t IH | | | | | [c |] | | | u ts IH |] using term_induction;
    intros xi fresh gamma sigma tau Hxi Hfresh; try (now apply standard_foreign); cbn [with_functions inst].
  - now rewrite Hxi.
  - apply standard_lam, IH; [intros [| x]; cbn; unfold lifted; now rewrite ?Hxi |].
    intros u n. cbn. unfold lifted at 1. rewrite Hfresh, lift_subst.
    apply (subst_curried _ _ _ []). intros x. symmetry. apply lift_subst.
  - auto.
  - rewrite inst_arguments. cbn [inst]. rewrite Hfresh, <- (map_length (inst theta gamma sigma) ts).
    eapply standard_then_run; [| apply (curried_applied _ _ _ [])].
    apply standard_arguments; [| auto]. induction IH; constructor; auto.
  - apply standard_plug; [now apply pure_subst | auto].
Qed.

Theorem unknowns_justified v goal p :
  unknowns_rule goal = Some p -> always laws (bisimilar v) p -> always laws (bisimilar v) goal.
Proof.
  unfold unknowns_rule. destruct (_ || _); [| easy]. intros [= <-] H f [theta gamma sigma Htheta _ _].
  set (functions code := let (u, n) := Cantor.of_nat code in curried n [] gamma (terms theta u n)).
  pose proof (fun sigma t s (_ : substitutable ByName sigma) => bisimilar_subst v sigma t s) as Hsubst.
  apply (always_substituted _ _ Hsubst _ theta gamma (interleave sigma functions)) in H; auto. revert H.
  apply bisimilar_reducts; (apply with_functions_reduces; [exact Htheta | apply interleave_even |]);
    intros u n; rewrite interleave_odd; unfold functions; now rewrite Cantor.cancel_of_to.
Qed.
