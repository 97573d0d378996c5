interface I = import theory Evaluation end
