;;; whyrel-mode.el --- Edit WhyRel programs and theories  -*- lexical-binding: t; -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "27.1"))
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Major modes for .rl and .mlw files.  In either, M-x eglot starts `whyrel lsp'.

;;; Code:

(defgroup whyrel nil "WhyRel programs." :group 'languages)

(defcustom whyrel-path "whyrel"
  "The whyrel program: a name on the variable `exec-path', or a path."
  :type 'string
  :risky t)

(defcustom whyrel-flags nil
  "Flags as for `whyrel verify', one word to an element."
  :type '(repeat string))

(defun whyrel--words (face words)
  "A font-lock rule that gives FACE to each of the space-separated WORDS."
  (cons (regexp-opt (split-string words) 'symbols) face))

(defun whyrel--syntax-table (entries)
  "A syntax table for the names of both languages, with the alist ENTRIES."
  (let ((table (make-syntax-table)))
    (mapc (lambda (sign) (modify-syntax-entry sign "." table)) "+-*/\\<>=|&%$")
    (modify-syntax-entry ?' "_" table)
    (dolist (entry entries table) (modify-syntax-entry (car entry) (cdr entry) table))))

(defvar whyrel-mode-syntax-table
  (whyrel--syntax-table '((?/ . ". 124b") (?* . ". 23n") (?\n . "> b") (?\" . "."))))

(defvar whyrel-theory-mode-syntax-table
  (whyrel--syntax-table '((?\( . "()1n") (?* . ". 23n") (?\) . ")(4n"))))

(defconst whyrel--keywords
  (list (whyrel--words 'font-lock-keyword-face "
          if If IfL IfR If4 then elif else thenThen thenElse elseThen elseElse end while While WhileL WhileR do done
          skip havoc HavocR new var Var auto assert Assert assume Assume Connect connect Link with
          interface module bimodule class meth predicate bipredicate inductive coupling lemma axiom
          import theory related by extern type const default public private modscope ghost
          requires ensures invariant variant effects reads writes rd wr rw boundary")
        (whyrel--words 'font-lock-builtin-face "
          Agree Both forall exists let in iin notin subset union inter diff of mod not NOT and AND or OR old fresh")
        (whyrel--words 'font-lock-type-face "int bool unit rgn array")
        (whyrel--words 'font-lock-constant-face "true false True False null result alloc")
        '("\\_<meth\\s-+\\(\\_<.+?\\_>\\)" 1 font-lock-function-name-face)))

(defconst whyrel--theory-keywords
  (list (whyrel--words 'font-lock-keyword-face "
          if then else match with begin end absurd assert check let in fun any label pure forall exists not by so
          module theory scope use clone import export as meta type abstract private ghost
          constant function predicate inductive axiom lemma goal val rec requires ensures returns variant invariant")
        (whyrel--words 'font-lock-constant-face "true false result")))

;;;###autoload
(define-derived-mode whyrel-mode prog-mode "WhyRel"
  "Major mode for WhyRel programs."
  (setq-local comment-start "// " font-lock-defaults '(whyrel--keywords) indent-tabs-mode nil)
  ;; One half of a side's brackets is a square bracket, and the other may not be.
  (setq-local syntax-propertize-function
              (syntax-propertize-rules ("\\(\\[\\)[<>]" (1 ".")) ("[<>]\\(\\]\\)" (1 ".")))))

;;;###autoload
(define-derived-mode whyrel-theory-mode prog-mode "WhyRel theory"
  "Major mode for the theories of WhyRel programs."
  (setq-local comment-start "(* " comment-end " *)" font-lock-defaults '(whyrel--theory-keywords) indent-tabs-mode nil)
  ;; (*) is the name of multiplication.
  (setq-local syntax-propertize-function (syntax-propertize-rules ("(\\(\\*\\))" (1 ".")))))

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.rl\\'" . whyrel-mode))
;; Last in the list, so that a mode for Why3 keeps its files.
;;;###autoload
(add-to-list 'auto-mode-alist '("\\.mlw\\'" . whyrel-theory-mode) t)

(defun whyrel--server (&rest _)
  "Return the command and options by which Eglot can run the server."
  (list (or (executable-find whyrel-path) (user-error "Cannot run %s: install whyrel, or set `whyrel-path'" whyrel-path))
        "lsp" :initializationOptions (list :flags (vconcat whyrel-flags))))

(defvar eglot-server-programs)
(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '((whyrel-mode whyrel-theory-mode) . whyrel--server)))

(provide 'whyrel-mode)
;;; whyrel-mode.el ends here
