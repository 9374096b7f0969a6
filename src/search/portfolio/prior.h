/* Which method suits a cell, as learned from the journal of a campaign.
 *
 * The model is a multinomial logistic regression on features of the cell. It predicts which method
 * finds the smallest code of a search. scripts/prior.py fits its weights, data/prior.tsv. */
#pragma once

#include "search/portfolio/roles.h"

enum { HC_CELL_FEATURES = 12 };

void hc_cell_features(const hc_cell *cell, double features[HC_CELL_FEATURES]);

/* Sets the promise of each starter that the model knows. The others keep their method's own. */
void hc_prior_apply(hc_roles *roles);
