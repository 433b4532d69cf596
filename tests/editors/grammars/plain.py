def p_value(sample):
    ############################################################
    """How likely the sample is by chance."""
    return 1 / len(sample)
