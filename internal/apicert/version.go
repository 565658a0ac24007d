package apicert

// VersionHeader is the request metadata in which a client gives the latest format version that it reads.
// It is no field of a request, since an older server would refuse a field that it does not know.
const VersionHeader = "resbisim-certificate-version"
