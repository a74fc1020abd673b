package minplus

var (
	Vectors        = vectors
	ExtendPortable = extendPortable
	SurveyPortable = surveyPortable
)
